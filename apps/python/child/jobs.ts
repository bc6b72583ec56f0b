/**
 * Answers as Arrow, but with −1 and NaN for null and with rows from 1, which Python mends more quickly. Ids, colors and the columns of `add` are not sent, since Python takes them from
 * its own table by those rows, with their types.
 */
import { toStream } from "@crcp/columnar/internal";
import * as dataset from "@crcp/dataset/internal";
import { type Additions, type Answer, type Field, OUTSIDE, type Values } from "@crcp/dataset/internal";
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import { distinctNames, fieldOf, findColumn, quote, type Vector, vectorFrom } from "@crcp/table";
import { float64, int32 } from "@uwdata/flechette";
import { type Job, open, type Request, tell } from "./open.js";
import { send } from "./pipe.js";

/** A column of the answer, for `Request.columns_of` in Python. */
interface Planned {
  name: string;
  /** The field that is sent: the values themselves, or with `source` the rows of that table's column `index`. */
  field: string;
  source?: string;
  index?: number;
  /** Set if the values are rows of that table. */
  rowOf?: string;
  /** Set if it is about the neighbor of this rank. */
  rank?: number;
}

export interface Layout {
  columns: Planned[];
  /** Whether they are added to the table's own, of which `kept` may choose some. */
  extends: boolean;
  kept?: number[];
}

const POSITION = "\0position";
const OF_AN_END = /^(nearest|a|b)_(distance|row|id|color|file)(?:_(\d+|before|after))?$/;

export function sendColumns(
  columns: Record<string, Values>,
  types: Record<string, Field["type"]> = {},
): void {
  const vectors = Object.entries(columns).map(([name, values]): Vector => {
    if ("codes" in values || types[name] === "time") return vectorFrom(types[name], values);
    if (values instanceof Float64Array && types[name] === "integer") return vectorFrom("integer", values);
    return {
      type: values instanceof Int32Array ? int32() : float64(),
      length: values.length,
      nullCount: 0,
      values,
    };
  });
  const fields = Object.keys(columns).map((name, i) => fieldOf(name, vectors[i].type));
  send({}, toStream({ fields }, vectors));
}

export async function answer(request: Request): Promise<Layout> {
  const job = await open(request);
  const { study, options } = job;
  const { summary } = options;
  job.refuseWith("summary", "k", "keep", "add");
  switch (request.question) {
    case "nearest":
      return summary
        ? sendAnswer(job, await dataset.summarizeNearest(study, options))
        : sendAdded(job, await dataset.findNeighbors(study, options));
    case "count":
      return summary
        ? sendAnswer(job, await dataset.summarizeCounts(study, options as never))
        : sendAdded(job, await dataset.countNeighbors(study, options as never));
    case "encounters":
      return sendAnswer(
        job,
        await (summary ? dataset.summarizeEncounters : dataset.findEncounters)(study, options as never),
      );
    default:
      return sendAnswer(job, await dataset.findPairs(study, options));
  }
}

function plan({ tables, files, against }: Job, fields: readonly Field[]): Planned[] {
  // Pairs have no column for ids that were not read.
  const hasIds = tables.table.holdsIds && files[0].data.idColumn !== undefined;
  const names = fields.flatMap(({ name }) =>
    hasIds && /^[ab]_row$/.test(name) ? [name, `${name[0]}_id`] : name,
  );
  return names.map((name): Planned => {
    const [, end, what, suffix = ""] = OF_AN_END.exec(name) ?? [];
    // A coordinate may be called "row" too.
    const isAxis =
      end !== "nearest" && fields.some((field) => field.name === name && field.type === "number");
    if (!end || isAxis) return { name, field: name };
    const [source, { data }] = end !== "a" && against ? ["against", against] : ["table", files[0]];
    const own = { name, field: name, rank: end === "nearest" ? Number(suffix || 1) - 1 : undefined };
    if (what === "row") return { ...own, rowOf: source };
    const column = { id: data.idColumn, color: data.colorColumn }[what as string];
    const index = (column && tables[source]?.columns.indexOf(column)) ?? -1;
    // The tracks of `against` may go by other names than their colors.
    const rows = [`${end}_row${suffix && `_${suffix}`}`, ...(against ? [] : [`${end}_row_before`])];
    const field = rows.find((one) => fields.some((other) => other.name === one));
    return field && index !== "" && index >= 0 ? { ...own, field, source, index } : own;
  });
}

function isSent(planned: readonly Planned[], name: string): boolean {
  return planned.some(({ field, source }) => field === name && !source);
}

function sendPlanned(
  planned: readonly Planned[],
  fields: readonly Field[],
  values: Values[],
  more = {},
): void {
  const columns: Record<string, Values> = {};
  for (const [i, { name }] of fields.entries()) {
    if (isSent(planned, name)) columns[name] = values[i];
  }
  sendColumns({ ...columns, ...more }, Object.fromEntries(fields.map(({ name, type }) => [name, type])));
}

async function sendAnswer(job: Job, { fields, batches }: Answer): Promise<Layout> {
  const columns = plan(job, fields);
  const empty = fields.map(({ type }) =>
    type === "text"
      ? { codes: new Int32Array(), labels: [] }
      : type === "integer"
        ? new Int32Array()
        : new Float64Array(),
  );
  let count = 0;
  for await (const batch of batches) {
    sendPlanned(columns, fields, batch.columns());
    count++;
  }
  if (count === 0) sendPlanned(columns, fields, empty);
  return { columns, extends: false };
}

function sendAdded(job: Job, additions: Additions): Layout {
  const { tables, files } = job;
  const columns = plan(job, additions.fields);
  for (const [index, name] of columnsToAdd(job)) {
    for (const { field, rowOf: source, rank = 0 } of columns.filter(({ rowOf }) => rowOf)) {
      const added = { name: `nearest_${name}${rank > 0 ? `_${rank + 1}` : ""}`, field, source, index, rank };
      // The ids may be in a column called `id`, and the colors in one called `color`.
      if (!columns.some((other) => other.name === added.name && other.index === index)) columns.push(added);
    }
  }
  const all = tables.table.columns;
  const kept = (job.keep as string[] | undefined)?.map((name) => findColumn(String(name), all));
  const own = new Set(kept?.map((index) => all[index]) ?? all);
  const names = distinctNames([...own, ...columns.map(({ name }) => name)]).slice(own.size);
  for (const [i, { name }] of columns.entries()) {
    if (names[i] === name) continue;
    if (own.has(name))
      tell({
        level: "doubt",
        text: msg`the table has a column ${quote(name)}, so the new one is ${quote(names[i])}`,
      });
    columns[i].name = names[i];
  }

  const { points, positions } = rowsToWrite(files[0], additions.pointsOfRows(0));
  sendPlanned(
    columns,
    additions.fields,
    additions.columns(points, (name) => isSent(columns, name)),
    positions && { [POSITION]: positions },
  );
  return { columns, extends: true, kept };
}

/** The columns of `add`, by position and name. */
export function columnsToAdd({ options, tables, against }: Job): [number, string][] {
  const names = (options.add as string[] | undefined) ?? [];
  const columns = (against ? tables.against : tables.table)?.columns;
  if (names.length > 0 && !columns)
    throw new OptionError(msg`${option("add")} needs ${option("against")} to be a table, not a path`);
  return names.map((name) => findColumn(String(name), columns)).map((index) => [index, columns[index]]);
}

/** The point of each row that comes back, or a negative number, and unless those are all the rows, their positions. */
function rowsToWrite(
  { data }: Job["files"][number],
  ofRows: Int32Array,
): { points: Int32Array; positions?: Int32Array } {
  const { rowCount = 0, idleRows = [] } = data;
  if (ofRows.length === rowCount && !ofRows.some((point) => point < 0)) return { points: ofRows };
  const points = new Int32Array(rowCount).fill(OUTSIDE);
  for (const row of data.rows) points[row - 1] = ofRows[row - 1];
  for (const row of idleRows) points[row - 1] = dataset.NO_POINT;
  const positions = points.map((_, i) => i).filter((i) => points[i] !== OUTSIDE);
  return positions.length === rowCount ? { points } : { points: positions.map((i) => points[i]), positions };
}
