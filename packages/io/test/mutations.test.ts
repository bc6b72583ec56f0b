import { gzipSync } from "node:zlib";
import { CrcpError } from "@crcp/geometry";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { type ReadOptions, readRegions } from "../src/index.js";
import { feature, fixture, GPX, GRO, mmcif, pdbAtom, read, XYZ, xlsx } from "./samples.js";

const CSV = 'Title\nid;x;y;label;time\n1;1,5;2;"a; ""b""";31/01/2024 10:00\n2;3;4;é;2024-02-01T10:00+01:00\n';
const records = [
  { x: 1, y: 2, label: "a", more: { list: [1] } },
  { x: 3, y: 4, label: "b" },
];
const features = [feature([1, 2], { label: "a" }), feature([3, 4], { label: "b" })];

const columnData = [
  { name: "x", data: [1.5, null] },
  { name: "y", data: [2, 4] },
  { name: "label", data: ["a", "b"] },
];

const SAMPLES: [string, string | Uint8Array, ReadOptions?][] = [
  ["CSV", CSV, { extraAxes: ["time"] }],
  ["UTF-16", Buffer.from(`\uFEFF${CSV}`, "utf16le")],
  ["gzip", gzipSync(CSV)],
  ["aligned text", '# x  y  label\n1.5  2  "a b"\n3    4  c\n'],
  ["JSON", JSON.stringify({ data: records }, null, 1)],
  ["JSON Lines", records.map((record) => JSON.stringify(record)).join("\n")],
  ["JSON arrays", '[["x","y","label"],[1,2,"a"],[3,4,"b"]]'],
  ["GeoJSON", JSON.stringify({ crs: { properties: { name: "EPSG:4326" } }, features })],
  ["PDB", `MODEL        1\n${pdbAtom({ altLoc: "A" })}${pdbAtom({ chain: "B" })}ENDMDL\n`],
  ["WKT and WKB", 'at,label\n"MULTIPOINT((1 2),(3 4))",a\n0101000000000000000000f83f0000000000000040,b\n'],
  ["GPX", GPX],
  ["FlatGeobuf", fixture("sites.fgb")],
  [
    "KML",
    "<kml><Placemark><name>a</name><Point><coordinates>1,2</coordinates></Point></Placemark></kml>",
    { color: "name" },
  ],
  ["GRO", GRO, { by: "model" }],
  ["XYZ", XYZ],
  [
    "LAMMPS",
    "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n1\nITEM: BOX BOUNDS pp pp pp\n0 9\n0 9\n0 9\nITEM: ATOMS type xs ys\n1 0.5 0\n",
  ],
  ["Parquet", new Uint8Array(parquetWriteBuffer({ columnData }))],
  ["mmCIF", mmcif(`ATOM O "O5'" . DA A 7 1 2 3 H 1\nATOM C CA A GLY B 8 4 5 6 L 1`)],
  [
    "xlsx",
    xlsx({
      Sheet: [
        ["x", "y", "label"],
        [1, 2, "a"],
      ],
    }),
  ],
];

/** At a place, remove some bytes and put in others: random ones, or ones that mean something to a parser. */
const edit = fc.record({
  place: fc.nat(),
  remove: fc.constantFrom(0, 0, 1, 1, 2, 8, 1e6),
  insert: fc.oneof(
    fc.uint8Array({ maxLength: 2 }),
    fc
      .constantFrom(..."\"'\n\r,;[]{}#\\ -.e9", "null", "[]", "{}", "loop_", "\n;", "END\n")
      .map((text) => Buffer.from(text)),
  ),
});

test.each(SAMPLES)("mutated %s gives sound points or an error of ours", async (_, sample, options) => {
  expect((await read(sample, options)).rows.length).toBeGreaterThan(0);
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), async (edits) => {
    let bytes = Buffer.from(sample);
    for (const { place, remove, insert } of edits) {
      const at = place % (bytes.length + 1);
      bytes = Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + remove)]);
    }
    await expectSound(bytes, options);
  });
  await fc.assert(property, { seed: 6, numRuns: 600 });
});

function ours(error: unknown): undefined {
  if (!(error instanceof CrcpError)) throw error;
}

async function expectSound(bytes: Uint8Array, options?: ReadOptions): Promise<void> {
  const data = await read(bytes, options).catch(ours);
  if (!data) return;
  expect(data.coords.length).toBe(data.dims * data.colors.length);
  expect(data.coords.every(Number.isFinite) && data.colors.every((color) => data.labels[color])).toBe(true);
}

/** Binary formats would notice any change of length at once, so their bytes are overwritten, near ones in use. */
function overwritten(sample: Uint8Array): fc.Arbitrary<Uint8Array> {
  const places = [...sample.keys()].filter((at) => sample[at] || sample[at - 3]);
  const change = fc.tuple(fc.nat(), fc.oneof(fc.constantFrom(0, 127, 255), fc.nat(255)));
  return fc.array(change, { minLength: 1, maxLength: 3 }).map((changes) => {
    const bytes = Uint8Array.from(sample);
    for (const [place, byte] of changes) bytes[places[place % places.length]] = byte;
    return bytes;
  });
}

test.each([
  ["lz4.feather", 150],
  ["zstd.feather", 100],
  ["stream.arrows", 150],
  ["geoarrow.feather", 100],
  ["layers.zip", 100],
  ["layers.gpkg.gz", 100],
  ["cells.h5ad.gz", 8],
])("overwritten %s gives sound points or an error of ours", (name, numRuns) =>
  fc.assert(
    fc.asyncProperty(overwritten(fixture(name)), (bytes) => expectSound(bytes)),
    { seed: 6, numRuns },
  ),
);

test.each(["sites.shp", "sites.shx", "sites.dbf", "zones.shp"])(
  "a shapefile whose %s is overwritten gives sound points and regions, or an error of ours",
  async (name) => {
    const parts = unzipSync(fixture("layers.zip"));
    const property = fc.asyncProperty(overwritten(parts[`survey/${name}`]), async (bytes) => {
      const zip = zipSync({ ...parts, [`survey/${name}`]: bytes }, { level: 0 });
      await expectSound(zip, { layer: name.slice(0, -4), color: "name" });
      const regions = await readRegions(zip).catch(ours);
      const corners =
        regions?.kind === "polygons"
          ? regions.polygons.flatMap(({ coordinates }) => coordinates.flat(3))
          : [];
      expect(corners.every(Number.isFinite)).toBe(true);
    });
    await fc.assert(property, { seed: 6, numRuns: 100 });
  },
);
