/** The user's files as one table, streamed, so that a wide one need not fit in memory. */
import {
  type Batch,
  ColumnTypes,
  columnTypeOf,
  counting,
  DataError,
  type DataType,
  distinctNames,
  FILE_COLUMN,
  type Field,
  fieldOf,
  findColumn,
  LOOSE,
  labelVector,
  nullsOf,
  pickSpans,
  take,
  type Vector,
} from "@crcp/table";
import { loadTextWriters } from "@crcp/text";
import { isTyped } from "./encode-table.js";
import { type OwnFile, OwnReader, type OwnView, type Viewing } from "./own-file.js";

/** Chosen rows of one file. */
export interface OwnBatch extends Batch {
  file: number;
  /** Counted from 0. */
  rows: Int32Array;
  /** If they were asked for, and the file has geometries. */
  geometries?: Vector;
}

/** The place of a column that a file lacks, and of the column that names each row's file. */
const ABSENT = -1;
const FILE_NAME = -2;

export class OwnTable {
  readonly names: string[];
  /** For each file and each of `names`, the file's column. */
  readonly places: number[][];
  /** Their types, once `settle` has run. */
  fields: Field[] = [];
  /** By column, what makes its vectors ready for the output. */
  private converters: ((vector: Vector) => Vector)[] = [];

  /** @param chosen For each file and each of its rows, 1 if the row is wanted. */
  static async open(
    files: readonly OwnFile[],
    chosen: readonly Uint8Array[],
    viewing: Viewing,
  ): Promise<OwnTable> {
    const readers = files.map((file) => new OwnReader(file, viewing));
    const views: OwnView[] = [];
    for (const reader of readers) for await (const view of reader.open((view) => [view])) views.push(view);
    const table = new OwnTable(readers, views, chosen, viewing);
    await table.settle();
    return table;
  }

  /** @param views They are closed, and tell only what the files hold. */
  private constructor(
    readonly readers: readonly OwnReader[],
    readonly views: readonly OwnView[],
    private readonly chosen: readonly Uint8Array[],
    private readonly viewing: Viewing,
  ) {
    // Two columns of one file may share a name, so each goes by its name and by how many had it before.
    const own = views.map(({ table }) => {
      const seen = new Map<string, number>();
      return table.columns.map((name) => `${seen.set(name, (seen.get(name) ?? 0) + 1).get(name)} ${name}`);
    });
    const nameOf = (key: string): string => key.slice(key.indexOf(" ") + 1);
    const all = [...new Set(own.flat())];
    const supplied = views.length > 1 ? [`0 ${distinctNames([...all.map(nameOf), FILE_COLUMN]).at(-1)}`] : [];
    all.push(...supplied);
    const keys = viewing.keep
      ? viewing.keep.map((name) => all[findColumn(String(name), all.map(nameOf))])
      : [...views.flatMap(({ given }, file) => given.map((column) => own[file][column])), ...supplied];
    // In GeoJSON the geometry is no property.
    const geometries =
      viewing.format === "geojson" ? views.map(({ geometry = -1 }, file) => own[file][geometry]) : [];
    const kept = [...new Set(keys)].filter((key) => !geometries.includes(key));
    this.names = kept.map(nameOf);
    this.places = own.map((keys) => {
      const columns = new Map(keys.map((key, column) => [key, column]));
      return kept.map((key) => columns.get(key) ?? (key === supplied[0] ? FILE_NAME : ABSENT));
    });
  }

  /** Whether a column of a file is one that it has, and not one that stands in for it. */
  isOwn(file: number, column: number): boolean {
    return this.places[file][column] >= 0;
  }

  /** The chosen rows, ready for the output. A batch with `lines` has vectors only for the columns that follow those. */
  async *batches(): AsyncGenerator<OwnBatch> {
    for await (const batch of this.read([...this.names.keys()], true)) {
      const first = this.names.length - batch.vectors.length;
      yield { ...batch, vectors: batch.vectors.map((vector, i) => this.converters[first + i](vector)) };
    }
  }

  /** Finds the types, which takes a pass over the columns that have none or whose times need a precision. */
  private async settle(): Promise<void> {
    const { views, places, names, readers } = this;
    const { format } = this.viewing;
    const { decimalsOf, hasTicks, timesAsText } = await loadTextWriters();
    const stated = names.map((name, column) =>
      views.flatMap(({ table }, file) => {
        const place = places[file][column];
        if (place < 0) return place === FILE_NAME ? fieldOf(name, "text") : [];
        return table.schema?.fields[place] ?? fieldOf(name, LOOSE);
      }),
    );
    const isJson = format.endsWith("json");
    const isLoose = ([first, ...others]: Field[]): boolean =>
      first.type === LOOSE || others.some(({ type }) => spelled(type) !== spelled(first.type));
    const untyped = stated.map((fields) =>
      isTyped(format) ? isLoose(fields) : isJson && fields.some(({ type }) => type === LOOSE),
    );
    const timed = stated.map((fields) => !isTyped(format) && fields.some(({ type }) => hasTicks(type)));

    // Colors, ids and groups are text in every result, even where they are all digits.
    const labels = readers.flatMap(({ file: { data } }) => [
      data.colorColumn,
      ...data.colorColumn.split(" / "),
      data.idColumn,
      data.groups?.column,
    ]);
    const axes = readers.flatMap(({ file }) => file.data.axes.map(({ name }) => name));
    const roles = names.map((name) =>
      labels.includes(name) ? "label" : axes.includes(name) ? "axis" : undefined,
    );
    const types = new ColumnTypes(roles, readers[0].file.options.decimal);
    const decimals = names.map(() => 0);
    const surveyed = [...names.keys()].filter((column) => untyped[column] || timed[column]);
    for (const [file, { table }] of views.entries()) {
      for (const column of surveyed) {
        const field = table.schema?.fields[places[file][column]];
        const type = field ? columnTypeOf(field.type) : table.types?.[places[file][column]];
        if (type) types.declare(column, type);
      }
    }
    for await (const { vectors } of surveyed.length > 0 ? this.read(surveyed, false) : []) {
      for (const [i, column] of surveyed.entries()) {
        if (untyped[column]) types.study(column, vectors[i]);
        if (hasTicks(vectors[i].type)) decimals[column] = Math.max(decimals[column], decimalsOf(vectors[i]));
      }
    }

    this.fields = names.map((name, column) => {
      const [first] = stated[column];
      if (untyped[column]) return fieldOf(name, types.typeOf(column));
      const nullable = stated[column].length < views.length || stated[column].some((field) => field.nullable);
      return { ...first, name: first.name.trim() === name ? first.name : name, nullable };
    });
    this.converters = this.fields.map(({ type }, column) => (vector) => {
      if (!isTyped(format) && vector.type !== LOOSE) return timesAsText(vector, decimals[column]);
      if (untyped[column]) return types.convert(column, vector, isJson);
      return vector.type === LOOSE && isTyped(format) ? nullsOf(type, vector.length) : vector;
    });
  }

  /** @param isOutput Whether the rows are about to be written, with their lines or their geometries. */
  private async *read(columns: readonly number[], isOutput: boolean): AsyncGenerator<OwnBatch> {
    const { format } = this.viewing;
    for (const [file, reader] of this.readers.entries()) {
      const chosen = this.chosen[file];
      const places = columns.map((column) => this.places[file][column]);
      const fileName = [reader.file.name];
      if (!chosen.includes(1)) continue;
      const width = isOutput ? (this.views[file].lineWidth ?? 0) : 0;
      const copies =
        width > 0 &&
        width <= places.length &&
        places.every((place, i) => (i < width ? place === i : place < 0));
      const rest = copies ? places.slice(width) : places;
      yield* reader.open(async function* ({ table, geometry }): AsyncGenerator<OwnBatch> {
        const shapes = isOutput && format === "geojson" ? geometry : undefined;
        const wanted = [...rest.filter((place) => place >= 0), ...(shapes === undefined ? [] : [shapes])];
        let count = 0;
        for await (const batch of table.batches(wanted)) {
          const start = count;
          count += batch.length;
          const isAll = !chosen.subarray(start, count).includes(0) && count <= chosen.length;
          const entries = isAll
            ? undefined
            : counting(0, batch.length).filter((entry) => chosen[start + entry]);
          const rows = entries?.map((entry) => start + entry) ?? counting(start, count);
          const { length } = rows;
          const picked = (vector: Vector): Vector => (entries ? take(vector, entries) : vector);
          const vectorAt = (place: number): Vector =>
            place >= 0
              ? picked(batch.vectors[place])
              : place === ABSENT
                ? nullsOf(LOOSE, length)
                : labelVector(new Int32Array(length), fileName);
          if (length === 0) continue;
          const lines = batch.lines && entries ? pickSpans(batch.lines, entries) : batch.lines;
          yield {
            file,
            rows,
            length,
            vectors: rest.map(vectorAt),
            lines: copies ? lines : undefined,
            geometries: shapes === undefined ? undefined : vectorAt(shapes),
          };
        }
        if (count !== (reader.file.data.rowCount ?? count))
          throw new DataError("the file changed while it was being read");
      }, copies);
    }
  }
}

/** Equal for equal types, whatever numbers their dictionaries have. */
function spelled(type: DataType): string {
  return JSON.stringify(type, (key, value) => (key === "id" ? undefined : value));
}
