/** The cells of a worksheet. Only those with a value take time and memory, however far apart they lie. */
import { LimitError } from "@crcp/geometry";
import { type Cell, counted, DataError, limits, quote } from "@crcp/table";
import { type Attributes, isSet, type Sheet, TextRun, visit, type Workbook } from "./workbook.js";

const DAY = 86_400_000;
/** No table has this many empty columns in a row. What lies beyond them is a stray note. */
const WIDEST_GAP = 16;

export interface Grid {
  /** The rows that hold a value. */
  rows: Cell[][];
  hiddenRows: number;
}

/** @param most Reading stops soon after this many rows. */
export async function readSheet({ part }: Sheet, workbook: Workbook, most = Infinity): Promise<Grid> {
  const rows: Cell[][] = [];
  const numbers: number[] = [];
  const used = new Set<number>();
  const run = new TextRun();
  let row: Cell[] = [];
  let cell: Attributes = {};
  let [number, column, cellCount, hiddenRows, isHidden] = [0, -1, 0, 0, false];
  const count = (cells: number): void => {
    cellCount += cells;
    if (cellCount > limits.sheetCells)
      throw new LimitError(`a sheet has more than ${counted(limits.sheetCells, "cell")}`);
  };
  await visit(part, {
    open(name, attributes) {
      if (name === "c") {
        cell = attributes;
        column = cell.r ? columnOf(cell.r) : column + 1;
      } else if (name === "row") {
        [row, column, number, isHidden] = [
          [],
          -1,
          Number(attributes.r ?? number + 1),
          isSet(attributes.hidden),
        ];
      } else if (name === "mergeCell") count(fillMerged(attributes.ref ?? "", rows, numbers));
      else run.mark(name, true);
    },
    text: (text) => run.add(text),
    close(name) {
      if (name === "c") {
        const value = cellOf(run.take(), cell, workbook);
        if (value === "") return;
        row[column] = value;
        used.add(column);
        count(1);
      } else if (name === "row" && row.length > 0) {
        // A copy is no longer than it needs to be.
        rows.push(row.slice());
        numbers.push(number);
        if (isHidden) hiddenRows++;
      } else run.mark(name, false);
    },
    done: () => rows.length >= most,
  });
  return { rows: evenRows(rows, used), hiddenRows };
}

/** From 0, for a reference such as `AB12`. */
function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) column = column * 26 + (reference.charCodeAt(i) & 31);
  if (column < 1 || column > limits.columns)
    throw new DataError(`the workbook is damaged: no cell is called ${quote(reference)}`);
  return column - 1;
}

function cellOf(text: string, { t: type = "n", s: style, r }: Attributes, workbook: Workbook): Cell {
  if (text === "" || type === "e") return "";
  if (type === "b") return isSet(text.trim());
  if (type === "s") {
    const shared = workbook.texts[Number(text)];
    if (shared === undefined)
      throw new DataError(`the workbook is damaged: the text of cell ${quote(r)} is missing`);
    return shared.trim();
  }
  // Long whole numbers are ids, and stay text so that no digit is lost.
  const number = type !== "n" || (text.length > 15 && /^\d+$/.test(text)) ? Number.NaN : Number(text);
  if (Number.isNaN(number)) return text.trim();
  return workbook.showsTime[Number(style ?? 0)] ? fromSerial(number, workbook.from1904) : number;
}

/** A spreadsheet counts days from its day 0, on which it puts times of day. */
function fromSerial(days: number, from1904: boolean): Cell {
  const time = new Date((from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30)) + Math.round(days * DAY));
  if (Number.isNaN(time.getTime())) return days;
  return days >= 0 && days < 1 ? time.toISOString().slice(11, -1) : time;
}

/** A cell that is merged down a column, as a label often is, stands for each of its rows. Gives how many. */
function fillMerged(range: string, rows: Cell[][], numbers: readonly number[]): number {
  const [, letters, top, bottom] = /^([A-Z]+)(\d+):\1(\d+)$/.exec(range) ?? [];
  if (!letters) return 0;
  let [first, past] = [0, numbers.length];
  while (first < past) {
    const middle = (first + past) >> 1;
    if (numbers[middle] < Number(top)) first = middle + 1;
    else past = middle;
  }
  const column = columnOf(letters);
  const value = numbers[first] === Number(top) ? rows[first][column] : undefined;
  while (value !== undefined && numbers[past] <= Number(bottom)) rows[past++][column] = value;
  return past - first;
}

/** Closes wide gaps between columns, and makes the top rows, among which the header is, as long as any. */
function evenRows(rows: Cell[][], used: ReadonlySet<number>): Cell[][] {
  const places = new Map<number, number>();
  let [last, width] = [-1, 0];
  for (const column of [...used].sort((a, b) => a - b)) {
    width += column - last > WIDEST_GAP ? 1 : column - last;
    places.set(column, width - 1);
    last = column;
  }
  const inPlace = [...places].findLast(([column, place]) => column === place)?.[0] ?? -1;
  return rows.map((row, i) => {
    let even = row;
    if (row.length > inPlace + 1) {
      even = [];
      for (const [column, value] of Object.entries(row)) even[places.get(Number(column)) as number] = value;
    }
    return i < 1000 ? Array.from({ length: width }, (_, column) => even[column] ?? null) : even;
  });
}
