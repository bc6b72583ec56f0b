/** KML: a row for each placemark, and for each fix of a track. The XML library holds the whole document. */
import { LimitError } from "@crcp/geometry";
import {
  asDataError,
  type Cell,
  counted,
  DataError,
  fromRows,
  type Geometry,
  limits,
  type Row,
  type Table,
  WGS84,
} from "@crcp/table";
import { type F, type Folder, kmlWithFolders, type Root } from "@tmcw/togeojson";
import { DOMParser } from "@xmldom/xmldom";
import { partsIn } from "../shapes/geometry.js";
import { statedSystem } from "../systems/system.js";

const DAMAGED = "the KML file is cut short or damaged";
/** What the library makes of a placemark's looks. */
const LOOKS = /^((icon|label|stroke|fill)-.*|icon|stroke|fill|style(Map)?Hash)$/;

type Entry = [geometry: Geometry | null, properties: Record<string, Cell>];

export async function openKml(text: AsyncIterable<string>): Promise<Table> {
  let whole = "";
  for await (const piece of text) {
    whole += piece;
    if (whole.length > limits.documentLength) {
      throw new LimitError(
        `KML is held whole, and the limit is ${counted(limits.documentLength, "character")}; convert it to GeoPackage`,
      );
    }
  }
  const entries = [...entriesIn(parsed(whole))];
  if (entries.length === 0) throw new DataError("the KML file has no placemarks of its own");
  const names = new Set<string>();
  for (const [, properties] of entries) for (const name in properties) if (!LOOKS.test(name)) names.add(name);
  const columns = ["geometry", ...names];
  const isTracks = entries.every(([, properties]) => "track_id" in properties && "segment" in properties);
  async function* rows(wanted: readonly number[]): AsyncGenerator<Row[]> {
    yield entries.map(([geometry, properties]) => {
      const cells: Cell[] = [geometry];
      for (const column of wanted) if (column > 0) cells[column] = properties[columns[column]];
      return cells;
    });
  }
  return {
    format: "KML",
    columns,
    shapes: {
      column: 0,
      read: (cell) => (cell as Geometry | null) ?? undefined,
      system: statedSystem(WGS84),
    },
    hidden: isTracks ? { segments: columns.indexOf("segment") } : undefined,
    rereadable: true,
    batches: fromRows(rows),
  };
}

function parsed(text: string): Root {
  let fault: string | undefined;
  const parser = new DOMParser({
    // Google Earth forgives a stray ampersand and an undeclared prefix, and so files have them.
    xmlns: {
      gx: "http://www.google.com/kml/ext/2.2",
      xsi: "http://www.w3.org/2001/XMLSchema-instance",
      atom: "http://www.w3.org/2005/Atom",
    },
    onError(level, message, { locator }) {
      if (level === "fatalError") fault = `at line ${locator?.lineNumber}: ${message.slice(0, 200)}`;
    },
  });
  try {
    // The library knows the elements only without a prefix.
    const plain = text.trimStart().replace(/(?<=<\/?)kml:/g, "");
    return kmlWithFolders(parser.parseFromString(plain, "text/xml"));
  } catch (error) {
    if (error instanceof RangeError) throw new LimitError("the KML is nested too deep");
    throw fault ? new DataError(`${DAMAGED}, ${fault}`) : asDataError(error, "the KML file cannot be read");
  }
}

function* entriesIn({ children }: Root | Folder, folder?: unknown): Generator<Entry> {
  for (const child of children) {
    if (child.type === "folder") yield* entriesIn(child, child.meta.name ?? folder);
    // Overlays and links are no placemarks.
    else if (!child.properties?.["@geometry-type"]) yield* entriesOf(child, folder);
  }
}

function* entriesOf({ id, geometry, properties: given }: F, folder: unknown): Generator<Entry> {
  const { coordinateProperties, timespan, description, ...own } = given ?? {};
  const properties = {
    ...(id !== undefined && { id }),
    ...(folder !== undefined && { folder }),
    ...own,
    ...(description && { description: description.value ?? description }),
    ...timespan,
  };
  if (!geometry || !coordinateProperties) {
    yield [geometry, properties];
    return;
  }
  const members = geometry.type === "GeometryCollection" ? geometry.geometries : [geometry];
  const times: string[] = coordinateProperties.times.flat();
  const fixes = members.flatMap((member, i) => {
    const positions = member.type === "LineString" ? member.coordinates : partsIn(member).points;
    return positions.map((coordinates) => ({ coordinates, segment: i + 1 }));
  });
  if (fixes.length !== times.length) {
    throw new DataError(
      `a track of the KML has ${counted(fixes.length, "position")} and ${counted(times.length, "time")}`,
    );
  }
  for (const [i, { coordinates, segment }] of fixes.entries()) {
    yield [
      { type: "Point", coordinates },
      { track_id: properties.name, ...properties, timestamp: times[i], segment },
    ];
  }
}
