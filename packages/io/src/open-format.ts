/** Tells the format from the content, whatever the file is called, and loads only that format's reader. */

import {
  loadAnndata,
  loadArrow,
  loadFolder,
  loadJson,
  loadParquet,
  loadZip,
  type Opener,
} from "@crcp/columnar";
import { loadFlatGeobuf, loadGeopackage, loadGpx, loadKml, loadShapefile, loadWktFile } from "@crcp/maps";
import { loadGro, loadLammps, loadMmcif, loadPdb, loadXyz } from "@crcp/molecules";
import type { Input } from "@crcp/table";
import { type Context, DataError, peekAtLeast, type Table } from "@crcp/table";
import { asText, loadCsv, readUtf8 } from "@crcp/text";
import { refuseForeignBytes, refuseForeignText } from "./foreign.js";

type Magic = [hex: RegExp, load: () => Promise<Opener>];

/** By their first bytes. */
const COLUMNAR: Magic[] = [
  [/^50415231(?!0[9ad])[0189a-f]/, async () => (await loadParquet()).openParquet],
  [/^(4152524f57310000|ffffffff......00..000000)/, async () => (await loadArrow()).openArrow],
];
const BINARY: Magic[] = [
  ...COLUMNAR,
  [/^504b0304/, async () => async (input, context) => (await loadZip()).openZip(input, context, openFormat)],
  [/^89484446/, async () => (await loadAnndata()).openAnnData],
  [/^53514c69746520666f726d6174203300/, async () => (await loadGeopackage()).openGeoPackage],
  [/^66676203666762/, async () => (await loadFlatGeobuf()).openFlatGeobuf],
  [/^0000270a/, async () => (await loadShapefile()).openShapefile],
];

const CIF_START = /^[ \t]*data_\S*([ \t]*$|[ \t]+(#|loop_|_))/im;
/** A title, a count, and an atom: four fields of five columns, then three numbers. */
const GRO_START = /^.*\n[ \t]*\d+[ \t]*\n[ \d-]{4}\d.{10}[ \d*]{5}( *-?\d*\.\d+){3}/;
/** A count, a comment that is no atom and no header, and an atom. */
const XYZ_START =
  /^[ \t]*\d+[ \t]*\n(.*\bProperties *=|(?!([ \t]*\S+[ \t]+x[ \t]+y[ \t]+z|([ \t]*-?[\d.]+(?![\d.])){4,})[ \t]*\n).*\n[ \t]*([a-z][\w'*+-]{0,5}|\d{1,3})([ \t]+[+-]?[\d.]+([de][+-]?\d+)?){3}(\s|$))/i;
/** A geometry in well-known text, or its start, with nothing else on its line, perhaps under the name of its column. */
const WKT_START =
  /^(?:"?([\w.]+)"?\n)?"?(SRID=-?\d+;)?((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)[ ZM]*(EMPTY|\(([\w .,()+-]*\)|[\d .,(e+-]*))"? *(\n|$)/i;
const PDB_START = /^(HEADER|TITLE |COMPND|REMARK|CRYST1|SEQRES|MODEL )[ \d][^,;\t]*$/;
const PDB_ATOM = /^(ATOM {2}|ATOM \d|HETATM)[ \dA-Za-z*]{5}.{19}[ \d-]{4}\.\d{3}/m;
const PDB_LOOSE_ATOM = /^(ATOM|HETATM) +\d+ /m;
/** Blank lines, line comments and a code fence, as may stand above JSON. */
const PREAMBLE = /^(?:\s|\/\/.*\n|```.*\n){0,1000}/;

function openerAmong(formats: readonly Magic[], { head }: Input): Promise<Opener> | undefined {
  const magic = head.toString("hex", 0, 16);
  return formats.find(([start]) => start.test(magic))?.[1]();
}

export async function openFormat(input: Input, context: Context): Promise<Table> {
  if (input.folder)
    return (await loadFolder()).openFolder(input.folder, context, (part) => openerAmong(COLUMNAR, part));
  const open = await openerAmong(BINARY, input);
  if (open) return open(input, context);
  await refuseForeignBytes(input.head);

  const { seen, ended, all: bytes } = await peekAtLeast(readUtf8(input, context), 1 << 17);
  const head = Buffer.concat(seen).toString("utf8", 0, 1 << 17);
  const text = asText(bytes);
  if (ended && head.trim() === "") throw new DataError("the file is empty");
  const start = head.replace(PREAMBLE, "").trimStart();
  // Options that describe a table's layout show that the user means it to be read as one.
  const { header, delimiter, coords } = context.options;
  const asTable = header === false || delimiter !== undefined || coords?.every((name) => /^\d+$/.test(name));
  if (!asTable && GRO_START.test(head)) return (await loadGro()).openGro(text, context);
  if (!asTable && XYZ_START.test(head)) return (await loadXyz()).openXyz(text, head, context);
  if (start[0] === "<" && /<(\w+:)?gpx[\s>]/.test(start)) return (await loadGpx()).openGpx(text, context);
  if (start[0] === "<" && /<(\w+:)?(kml|Placemark)[\s>]/.test(start)) return (await loadKml()).openKml(text);
  if (!asTable && /^ITEM: (TIMESTEP|UNITS|TIME)\b/.test(start))
    return (await loadLammps()).openLammps(text, head, context);
  const wkt = asTable ? null : WKT_START.exec(start);
  if (wkt) return (await loadWktFile()).openWktFile(text, wkt[1]);
  refuseForeignText(start, asTable || coords !== undefined);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a JSON text sequence starts each record with one
  if (/^\x1e?(\{\s*["}]|\[\s*[[\]{"\d-])/.test(start) && !/^\[[^\n[\]{,]+\]/.test(start)) {
    return (await loadJson()).openJson(text, start, context);
  }
  if (CIF_START.test(head) && /^[ \t]*(data_\S*[ \t]+)?(loop_\s|_\w+[._]\w)/im.test(head)) {
    return (await loadMmcif()).openMmcif(text, context);
  }
  // The records above the atoms of a large entry can outrun the head.
  const titled = PDB_START.test(start.split("\n", 1)[0].slice(0, 10));
  if (PDB_ATOM.test(head) || (titled && (PDB_LOOSE_ATOM.test(head) || /^(REMARK|SEQRES) +\d/m.test(head)))) {
    return (await loadPdb()).openPdb(text, input.name ?? "", context);
  }
  const sample = ended ? head : head.slice(0, head.lastIndexOf("\n") + 1) || head;
  return (await loadCsv()).openCsv(bytes, sample, context);
}
