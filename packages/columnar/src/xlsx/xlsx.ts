/** Excel workbooks. The library gives the cells, and `Workbook` what it overlooks. */
import { OptionError } from "@crcp/geometry";
import type { Cell, Context, Input, Table } from "@crcp/table";
import { asDataError, counted, DataError, listNames, matches, option, quote, suggest } from "@crcp/table";
import { openGrid, valueCount } from "@crcp/text";
import readWorkbook from "read-excel-file/universal";
import { Workbook } from "./workbook.js";

const DAY = 86_400_000;

interface Sheet {
  sheet: string;
  data: Cell[][];
}

export async function openXlsx(input: Input, context: Context): Promise<Table> {
  const bytes = await input.whole();
  let workbook: Workbook;
  let sheets: Sheet[];
  try {
    workbook = new Workbook(new Uint8Array(bytes));
    // Long whole numbers are ids, and stay text so that no digit is lost.
    const parseNumber = (text: string): number | string => (/^\d{16,}$/.test(text) ? text : Number(text));
    // A sheet that is only a chart has no cells.
    sheets = (await readWorkbook(workbook.plain(), { parseNumber })).filter(({ data }) => data);
  } catch (error) {
    throw asDataError(error, "the workbook is cut short or damaged");
  }
  const { sheet, data } = sheets[chooseSheet(sheets, workbook, context)];
  const hidden = workbook.hiddenRows(sheet);
  if (hidden > 0) context.notice(`the sheet has ${counted(hidden, "hidden row")}, read like the others`);
  workbook.fillMerged(sheet, data);
  async function* grid(): AsyncGenerator<Cell[][]> {
    yield data.map((row) =>
      row.map((cell) => (cell instanceof Date ? fromSerial(cell, workbook.dayZero) : cell)),
    );
  }
  return openGrid("xlsx", grid(), context, "accept");
}

function chooseSheet(sheets: readonly Sheet[], workbook: Workbook, context: Context): number {
  const names = sheets.map(({ sheet }) => sheet);
  const { sheet: name } = context.options;
  if (name !== undefined) {
    const [found] = matches(name, names);
    if (found === undefined)
      throw new OptionError(`no sheet is called ${quote(name)}; ${suggest(name, names)}`);
    return found;
  }
  if (sheets.length === 0) throw new DataError("the workbook has no sheet");
  const order = [...sheets.keys()].sort(
    (a, b) => Number(workbook.isHidden(names[a])) - Number(workbook.isHidden(names[b])),
  );
  const chosen =
    order.find((i) => sheets[i].data.slice(0, 1000).some((row) => valueCount(row) > 1)) ?? order[0];
  if (sheets.length > 1) {
    const kind = workbook.isHidden(names[chosen]) ? "hidden sheet" : "sheet";
    context.notice(
      `read the ${kind} ${quote(names[chosen])}; ${option("sheet")} chooses among ${listNames(names)}`,
    );
  }
  return chosen;
}

/** A spreadsheet keeps times as fractions of a day, and the library rounds them down to the millisecond. */
function fromSerial(date: Date, dayZero: number): Cell {
  const second = Math.round(date.getTime() / 1000) * 1000;
  const time = Math.abs(second - date.getTime()) <= 1 ? new Date(second) : date;
  return time.getTime() >= dayZero && time.getTime() < dayZero + DAY
    ? time.toISOString().slice(11, -1)
    : time;
}
