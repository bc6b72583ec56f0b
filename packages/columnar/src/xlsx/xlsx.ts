/** Excel workbooks: one sheet, whose header is found as in delimited text. */
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { Cell, Context, Table } from "@crcp/table";
import { counted, DataError, listNames, matches, quote, suggest } from "@crcp/table";
import { openGrid, valueCount } from "@crcp/text";
import type { Packed } from "../archive.js";
import { readSheet } from "./sheet.js";
import { readWorkbook, type Sheet, type Workbook } from "./workbook.js";

const BATCH = 4096;

export async function openXlsx(files: readonly Packed[], context: Context): Promise<Table> {
  const workbook = await readWorkbook(files);
  const { rows, hiddenRows } = await readSheet(await chooseSheet(workbook, context), workbook);
  if (hiddenRows > 0)
    context.choice(`the sheet has ${counted(hiddenRows, "hidden row")}, read like the others`);
  async function* grid(): AsyncGenerator<Cell[][]> {
    for (let start = 0; start < rows.length; start += BATCH) yield rows.slice(start, start + BATCH);
  }
  return openGrid("xlsx", grid(), context, "accept");
}

async function chooseSheet(workbook: Workbook, context: Context): Promise<Sheet> {
  const { sheets } = workbook;
  const names = sheets.map(({ name }) => name);
  const { sheet: name } = context.options;
  if (name !== undefined) {
    const [found] = matches(name, names);
    if (found === undefined)
      throw new OptionError(`no sheet is called ${quote(name)}; ${suggest(name, names)}`);
    return sheets[found];
  }
  if (sheets.length === 0) throw new DataError("the workbook has no sheet");
  if (sheets.length === 1) return sheets[0];
  const chosen = await firstWithNumbers(workbook);
  const kind = chosen.hidden ? "hidden sheet" : "sheet";
  context.choice(
    msg`read the ${kind} ${quote(chosen.name)}; ${option("sheet")} chooses among ${listNames(names)}`,
  );
  return chosen;
}

/** Visible sheets come before hidden ones. */
async function firstWithNumbers(workbook: Workbook): Promise<Sheet> {
  const sheets = workbook.sheets.toSorted((a, b) => Number(a.hidden) - Number(b.hidden));
  for (const sheet of sheets) {
    if ((await readSheet(sheet, workbook, 1000)).rows.some((row) => valueCount(row) > 1)) return sheet;
  }
  return sheets[0];
}
