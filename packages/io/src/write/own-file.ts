/** One of the user's files, opened again for the sake of its own columns. */
import { loadWriter } from "@crcp/maps";
import {
  type Context,
  contextOf,
  type Dataset,
  type Input,
  inFile,
  type KeyPaths,
  type ReadOptions,
  type ReferenceSystem,
  type Table,
  withDerived,
} from "@crcp/table";
import { openFormat } from "../open-format.js";
import {
  closeSource,
  type Opened,
  openSource,
  openWithShapes,
  type TableSource,
  withSource,
} from "../open-table.js";
import { isTyped, SEPARATORS } from "./encode-table.js";

export interface OwnFile {
  name: string;
  /** It is read several times, so it must be no stream. */
  source: TableSource;
  /** Those that `readPoints` was given, and what it gave. */
  options: ReadOptions;
  data: Dataset;
}

export interface OwnView {
  table: Table;
  /** The columns that are written unless others are asked for, in their order. */
  given: number[];
  /** The column that has the geometries in the output's encoding, and their system. */
  geometry?: number;
  crs?: ReferenceSystem;
  /** The number of columns in its own lineWidth, if those can be copied. */
  lineWidth?: number;
  /** Whether its features carry their own properties to the output. */
  hasProperties?: boolean;
}

export interface Viewing {
  format: string;
  /** The columns that are asked for. */
  keep?: readonly string[];
  /** Whether all geometries are to be in degrees. */
  inDegrees: boolean;
  /** Set if geometries are text whatever the format. */
  encoding?: "WKT";
  warn: Context["warn"];
}

export class OwnReader {
  private keys: KeyPaths | undefined;

  constructor(
    readonly file: OwnFile,
    private readonly viewing: Viewing,
  ) {}

  /**
   * Opens the file for as long as `use` gives values.
   * @param forLines Whether only its lines are wanted, so that no row must be read ahead.
   */
  async *open<T>(
    use: (view: OwnView) => AsyncIterable<T> | Iterable<T>,
    forLines = false,
  ): AsyncGenerator<T> {
    const { source, options, data, name } = this.file;
    let opened: Opened | undefined;
    try {
      if (data.format.includes("JSON")) this.keys ??= await findKeys(source, options);
      opened = await openSource(source);
      yield* use(await this.view(opened, forLines));
    } catch (error) {
      throw inFile(name, error);
    } finally {
      await closeSource(opened);
    }
  }

  private async view(opened: Opened, forLines: boolean): Promise<OwnView> {
    const { options, data } = this.file;
    const { format, keep, inDegrees, warn } = this.viewing;
    const context = {
      ...contextOf({ ...options, shapes: undefined }),
      keys: this.keys,
      raw: true,
      lines: SEPARATORS[format],
    };
    if (forLines) return { table: await openFormat(opened as Input, context), given: [] };
    // A typed format keeps a struct whole, unless one of its fields is asked for.
    const source = await openWithShapes(opened, context, isTyped(format) ? { whole: true, keep } : { keep });
    const lineWidth = source.copiesLines ? source.columns.length : undefined;
    if (source.shapes) {
      const encoding =
        this.viewing.encoding ?? (format === "geojson" ? "GeoJSON" : isTyped(format) ? "WKB" : "WKT");
      const table = (await loadWriter()).givenBack(
        source,
        source.shapes,
        data,
        encoding,
        { ...context, warn },
        inDegrees,
      );
      const { given, geometry, crs } = table;
      return { table, given, geometry, crs, lineWidth, hasProperties: source.format === "GeoJSON" };
    }
    // Only a file whose dataset has further columns need be searched for them.
    const table = data.columns.length > source.columns.length ? await withDerived(source, context) : source;
    const derived = (data.derivedColumns ?? []).map((column) => data.columns[column]);
    return {
      table,
      given: [...table.columns.keys()].filter((column) => !derived.includes(table.columns[column])),
      lineWidth,
    };
  }
}

/** The keys of all the records of a JSON file, of which `readPoints` knows only the first. */
function findKeys(source: TableSource, options: ReadOptions): Promise<KeyPaths> {
  return withSource(source, async (opened) => {
    const keys: KeyPaths = new Map();
    const table = await openWithShapes(opened, { ...contextOf(options), keys, raw: true });
    for await (const _ of table.batches([]));
    return keys;
  });
}
