/** Names the formats that users may try and we do not read, and says what to do about each. */
import { isUtf8 } from "node:buffer";
import { DataError } from "@crcp/table";

const TO_TABLE = "export its table as CSV or Parquet";
const IMAGE = "an image; export the positions of its objects as CSV";
const TO_MAP = "convert it to GeoJSON or GeoPackage";
const TO_MOLECULE = "convert it to PDB, .gro or XYZ";

/** By the extension that file-type gives, which knows the formats in general use. */
const GENERAL: [RegExp, string][] = [
  [/^cfb$/, "an old or password-protected Excel workbook; save it as .xlsx or CSV"],
  [/^pdf$/, "a PDF; export its table as CSV"],
  [/^(zst|xz|bz2|lz4|lz|Z)$/, "packed with $&; unpack it, or pipe it in"],
  [/^(7z|rar|tar)$/, "a $& archive; unpack it"],
  [/^avro$/, `Avro; ${TO_TABLE}`],
  [/^(png|apng|jpg|jp2|gif|webp|heic|dcm)$/, IMAGE],
];

/** The formats of science and maps, by their first bytes in hexadecimal. */
const BINARY: [RegExp, string][] = [
  [/^4645413100000000/, "Feather of version 1; write it again as version 2, or as Parquet"],
  [/^50415245.{0,8}00/, "encrypted Parquet; write it again without encryption"],
  [/^(52445[8a]3.0a)?580a000000/, `R data; ${TO_TABLE}`],
  [/^934e554d5059/, `a NumPy array; ${TO_TABLE}`],
  [/^800[2-5](95|63|7d|5d)/, `a Python pickle; ${TO_TABLE}`],
  [/^4d41544c414220.{6}204d4154/, `a MATLAB file; ${TO_TABLE}`],
  [/^4344460[125]/, `NetCDF; ${TO_TABLE}`],
  [/^49492[ab]00|^4d4d002[ab]/, IMAGE],
  [/^4c415346.{4}..00/, "a LAS or LAZ point cloud; export its points as CSV or Parquet"],
  [/^000000..0a094f534d486561646572/, `OpenStreetMap data; ${TO_MAP}`],
  [/^0[ce].{14}2e464954/, "a FIT activity; convert it to GPX"],
  [/^03..0[1-9a-c][01]..{16}0000/, "a dBase table; if it is part of a shapefile, give the .shp file"],
  [/^.{8}434f5244(..){3}00/, `a DCD trajectory; ${TO_MOLECULE}`],
  [/^000007c[9b]/, `an XTC or TRR trajectory; ${TO_MOLECULE}`],
  [/^83a7(656e636f646572|76657273696f6e)|^83aa64617461426c6f636b73/, "BinaryCIF; use the entry's mmCIF"],
];

/** Text that is no table in any reading. */
const MARKUP: [RegExp, string][] = [
  [/^<(\?xml|!doctype|html|osm|svg)/i, "XML or a web page; export its points as CSV, GeoJSON or GPX"],
  [/^\{\s*"type"\s*:\s*"Topology"/, `TopoJSON; ${TO_MAP}`],
  [
    /^(PROJCS|GEOGCS|PROJCRS|GEOGCRS)\[/,
    "a reference system; if it is part of a shapefile, give the .shp file",
  ],
];

/** Text with a table somewhere in it, which options may pick out. */
const TEXT: [RegExp, string][] = [
  [/^@<TRIPOS>/m, `Tripos MOL2; ${TO_MOLECULE}`],
  [/^[ \d]{6}.* V[23]000 *$/m, `an SDF or MOL file; ${TO_MOLECULE}`],
  [/^ *\d+ atoms\b[\s\S]{0,1000} xlo xhi/m, `a LAMMPS data file; ${TO_MOLECULE}`],
  [/^PSF[ A-Z]*\n|^%VERSION .*\n%FLAG/, "a topology, which has no coordinates; give the PDB or .gro file"],
  [/^ply\nformat /, "a PLY mesh; export its points as CSV"],
  [/^# \.PCD /, "a PCD point cloud; export its points as CSV"],
  [/^# vtk DataFile/, "a VTK file; export its points as CSV"],
  [/^%%MatrixMarket/, "a matrix of counts, which has no coordinates"],
];

function refuse(known: readonly [RegExp, string][], start: string): void {
  const found = known.find(([pattern]) => pattern.test(start));
  if (found) throw new DataError(`the file is ${found[1]}`);
}

export async function refuseForeignBytes(head: Buffer): Promise<void> {
  refuse(BINARY, head.toString("hex", 0, 32));
  // Plain text is spared the time that the library takes to load.
  if (
    isUtf8(head.subarray(0, head.lastIndexOf(10) + 1 || undefined)) &&
    !head.includes(0) &&
    !head.includes("%PDF-")
  )
    return;
  const { fileTypeFromBuffer } = await import("file-type/core");
  const { ext = "" } = (await fileTypeFromBuffer(head).catch(() => undefined)) ?? {};
  const found = GENERAL.find(([pattern]) => pattern.test(ext));
  if (found) throw new DataError(`the file is ${ext.replace(...found)}`);
}

/** @param described Whether the options say how to find a table in the text. */
export function refuseForeignText(start: string, described = false): void {
  refuse(described ? MARKUP : [...MARKUP, ...TEXT], start.slice(0, 4096));
}
