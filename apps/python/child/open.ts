/** From a request to the study of its tables. A table stays in Python, and sends the columns that are asked for. */
import { batchesOf, fromStream } from "@crcp/columnar/internal";
import { NO_VALUE, type Opened } from "@crcp/dataset/internal";
import { Job as FileJob, InputFile } from "@crcp/files/internal";
import type { Notice } from "@crcp/geometry/internal";
import type { Batch, Dataset, ReadOptions, Table } from "@crcp/table";
import { inPython, KEYWORDS, optionsOf } from "./keywords.js";
import { receive, send } from "./pipe.js";

export interface Request {
  question: Exclude<keyof typeof KEYWORDS, "closest">;
  keywords: object;
  /** `table`, and any keyword whose value is one. A schema is an Arrow message in base 64. */
  tables: Record<string, { schema: string } & Pick<Table, "native" | "serial">>;
  /** Set if the table is a part of a Dask frame. */
  whole?: Whole;
}

/** What a part must know of the whole frame, to be read as it would be there. */
export interface Whole {
  /** The colors in order of appearance, and the same for each other column of labels. */
  labels?: string[];
  orders?: Record<string, string[]>;
  /** The images and time points that are answered apart. Rows that have none are a group too. */
  apart?: string[];
  /** The groups in order, and the axis of the strips. */
  groups?: string[];
  axis?: number;
}

export interface Job extends Opened {
  options: Record<string, unknown>;
  keep: unknown;
  tables: Record<string, Table>;
  refuseWith: FileJob["refuseWith"];
}

const QUESTIONS = {
  query: "pairs",
  nearest: "nearest",
  count: "count",
  encounters: "encounters",
  Index: "points",
} as const;

function tableOf(name: string, { schema: encoded, ...roles }: Request["tables"][string]): Table {
  const { schema } = fromStream(new Uint8Array(Buffer.from(encoded, "base64")));
  async function* batches(columns: readonly number[]): AsyncGenerator<Batch> {
    send({ need: name, columns });
    yield* batchesOf(fromStream(receive().body), columns);
  }
  const columns = schema.fields.map((field) => field.name.trim());
  return { format: "table", columns, schema, rereadable: true, batches, ...roles };
}

export function tell({ level, text }: Notice): void {
  send({ level, text: text.spell(inPython) });
}

export async function open(
  { question, keywords, tables: described, whole }: Request,
  more = {},
): Promise<Job> {
  const tables = Object.fromEntries(
    Object.entries(described).map(([name, table]) => [name, tableOf(name, table)]),
  );
  tables.table.holdsIds =
    !tables.against &&
    !("against" in keywords) &&
    !tables.table.schema?.fields.some(({ type }) => "children" in type);
  const { table, ...others } = Object.fromEntries(
    Object.entries(tables).map(([name, source]) => [name, { name, source }]),
  );
  const job = new FileJob(
    { name: question, question: QUESTIONS[question], schema: KEYWORDS[question] },
    whole ? new Part(table, whole) : table,
    {
      ...optionsOf({ ...keywords, ...others }, question),
      onProgress: (done: number, total: number, progress: string) => send({ progress, share: done / total }),
    },
  );
  const opened = await job.open(more, tell);
  // A value that a part lacks is no misspelling.
  if (whole) opened.study.host.filters ??= [];
  const { keep } = job.options as { keep?: unknown };
  return { ...opened, options: job.question, keep, tables, refuseWith: job.refuseWith.bind(job) };
}

class Part extends InputFile {
  constructor(
    input: { name: string; source: Table },
    private readonly whole: Whole,
  ) {
    super(input, input.name);
  }

  override async read(options: ReadOptions): Promise<Dataset> {
    // The reader would leave out the rows that have no group.
    const { by = "", keep = [] } = options;
    const own = this.whole.apart?.includes(by) ? { ...options, by: undefined, keep: [by, ...keep] } : options;
    return likeWhole((await super.read(own)) as Dataset, this.whole);
  }
}

function likeWhole(data: Dataset, { labels, orders = {}, apart = [] }: Whole): Dataset {
  if (labels) [data.colors, data.labels] = [recode(data.colors, data.labels, labels), labels];
  for (const column of [data.groups ?? [], data.kept ?? []].flat()) {
    const order = orders[column.column];
    if (!order) continue;
    column.codes = recode(column.codes, column.labels, order);
    column.labels = apart.includes(column.column) ? order.map((label) => label || NO_VALUE) : order;
  }
  return data;
}

/** A label that `to` lacks is added to it. */
function recode(codes: Int32Array, from: readonly string[], to: string[]): Int32Array {
  const known = new Map(to.map((label, code) => [label, code]));
  const mapping = from.map((label) => known.get(label) ?? to.push(label) - 1);
  return codes.map((code) => mapping[code]);
}
