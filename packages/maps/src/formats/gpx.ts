/** GPX 1.0 and 1.1: the points of tracks, with a color for each track; or those of routes, or the waypoints. */
import { LimitError, OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import {
  asDataError,
  type Cell,
  type Context,
  DataError,
  fromRows,
  limits,
  quote,
  type Row,
  Skip,
  type Table,
  WGS84,
} from "@crcp/table";
import { checkLength } from "@crcp/text";
import { SaxesParser } from "saxes";

const COLUMNS = "lon lat ele time track segment name type sym desc cmt fix sat hdop speed course".split(" ");
const [TRACK, SEGMENT, NAME] = ["track", "segment", "name"].map((name) => COLUMNS.indexOf(name));
/** In the order of the file, and of rising preference. */
const LAYERS = ["waypoints", "routes", "tracks"];
const POINTS = ["gpx/wpt", "gpx/rte/rtept", "gpx/trk/trkseg/trkpt"];
const SKIPS = LAYERS.map((layer) => new Skip(msg`${layer}; see ${option("layer", layer)}`, false));

export function openGpx(text: AsyncIterable<string>, context: Context): Table {
  const { layer } = context.options;
  if (layer !== undefined && layer !== "all" && !LAYERS.includes(layer)) {
    throw new OptionError(
      `the layers of GPX are "tracks", "routes", "waypoints" and "all", not ${quote(layer)}`,
    );
  }
  async function* rows(): AsyncGenerator<Row[]> {
    const reader = new GpxReader();
    // By default the best layer is read, and the others may come before it.
    let best = layer === undefined ? 0 : LAYERS.indexOf(layer);
    const settled = (): Row[] =>
      reader.points
        .splice(0)
        .map(({ kind, cells }) => (layer === "all" || kind === best ? cells : SKIPS[kind]));
    for await (const piece of text) {
      reader.write(piece);
      if (layer === undefined) best = reader.best;
      if (layer !== undefined || best === LAYERS.length - 1) yield settled();
      else if (reader.points.length * COLUMNS.length > limits.heldCells) {
        throw new LimitError(
          msg`the file starts with very many ${LAYERS[best]}; choose with ${option("layer")}`,
        );
      }
    }
    reader.write(null);
    if (layer === undefined && best < LAYERS.length - 1 && reader.points.length > 0) {
      context.notice(`the file has no tracks, so its ${LAYERS[best]} are read`);
    }
    yield settled();
  }
  return {
    format: "GPX",
    columns: COLUMNS,
    native: { coords: [0, 1], geographic: true, color: TRACK, crs: WGS84 },
    hidden: { segments: COLUMNS.length },
    batches: fromRows(rows),
  };
}

class GpxReader {
  /** Each with the number of its layer. */
  readonly points: { kind: number; cells: Cell[] }[] = [];
  best = 0;
  private readonly parser = new SaxesParser();
  /** The path of each open element. */
  private readonly paths: string[] = [];
  private readonly counts = [0, 0, 0];
  private readonly labels = new Map<string, number>();
  private cells: Cell[] = [];
  /** The present track's name, and its label once it has a point. */
  private name = "";
  private label: string | undefined;
  private segment = 0;
  private text = "";
  private sinceTag = 0;

  constructor() {
    const add = (text: string): void => {
      this.text += text;
    };
    this.parser.on("opentag", ({ name, attributes }) => this.open(name.replace(/^.*:/, ""), attributes));
    this.parser.on("closetag", () => this.close());
    this.parser.on("text", add);
    this.parser.on("cdata", add);
  }

  /** `null` ends the document. */
  write(piece: string | null): void {
    this.sinceTag += piece?.length ?? 0;
    checkLength(this.sinceTag, `the text at line ${this.parser.line}`);
    try {
      // Some devices put blank lines before the XML declaration.
      this.parser.write(piece !== null && this.parser.position === 0 ? piece.trimStart() : piece);
    } catch (error) {
      throw asDataError(error, "the GPX file is cut short or damaged, at line and column");
    }
  }

  private open(tag: string, attributes: Record<string, unknown>): void {
    const parent = this.paths.at(-1);
    if (parent === undefined && tag !== "gpx") throw new DataError("the file is XML, but not GPX");
    const path = parent === undefined ? tag : `${parent}/${tag}`;
    if (this.paths.push(path) > limits.nesting) {
      throw new LimitError(`line ${this.parser.line}: XML is nested deeper than ${limits.nesting} levels`);
    }
    this.text = "";
    this.sinceTag = 0;
    if (POINTS.includes(path)) this.cells = [attributes.lon as string, attributes.lat as string];
    else if (path === "gpx/trk/trkseg") this.segment++;
    if (parent === "gpx") [this.name, this.label, this.segment] = ["", undefined, 0];
  }

  private close(): void {
    const path = this.paths.pop() as string;
    const parent = this.paths.at(-1) ?? "";
    const kind = POINTS.indexOf(path);
    if (kind >= 0) {
      this.label ??= this.labelOf(kind, kind === 0 ? String(this.cells[NAME] ?? "") : this.name);
      this.cells[TRACK] = this.label;
      this.cells[SEGMENT] = this.segment || undefined;
      this.cells[COLUMNS.length] = this.segment;
      this.points.push({ kind, cells: this.cells });
      this.best = Math.max(this.best, kind);
    } else if (POINTS.includes(parent)) {
      const column = COLUMNS.indexOf(path.slice(parent.length + 1));
      if (column > 1) this.cells[column] = this.text.trim();
    } else if (path === "gpx/trk/name" || path === "gpx/rte/name") this.name = this.text.trim();
  }

  /** Tracks of one name are still different tracks. */
  private labelOf(kind: number, name: string): string {
    this.counts[kind]++;
    const label = name || `${LAYERS[kind].slice(0, -1)} ${this.counts[kind]}`;
    const count = (this.labels.get(label) ?? 0) + 1;
    if (this.labels.size < limits.labels) this.labels.set(label, count);
    return count > 1 ? `${label} #${count}` : label;
  }
}
