/** Faults that users of neighboring programs have met. Rows count from 1. */
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { crcp, pairs, query, save, table } from "./command.js";

const GEO = "label,lon,lat";

function atoms(rows: [chain: string, x: number, altLoc?: string][]): string {
  const line = ([chain, x, altLoc = " "]: (typeof rows)[number]): string =>
    `ATOM      1  CA ${altLoc}GLY ${chain}   1    ${x.toFixed(3).padStart(8)}   0.000   0.000  1.00  0.00           C\n`;
  return rows.map(line).join("");
}

function mmcif(rows: string): string {
  const items = [
    "auth_asym_id",
    "Cartn_x",
    "Cartn_y",
    "Cartn_z",
    "label_asym_id",
    "pdbx_PDB_model_num",
    "label_alt_id",
  ];
  return `data_x\nloop_\n${items.map((item) => `_atom_site.${item}\n`).join("")}${rows.replaceAll("; ", "\n")}\n`;
}

test("many equal points give a pair at distance 0", async () => {
  const rows = "A 2,2; A 2,2; A 2,2; B 2,2; B 9,9";
  expect((await pairs("-", table(rows)))[0]).toMatch(/^[123]-4 0$/);
  const file = save(
    "equal.csv",
    table(
      rows
        .split("; ")
        .flatMap((row) => Array(100_000).fill(row))
        .join("; "),
    ),
  );
  for (const structure of ["auto", "adaptive", "strip --epsilon 0.1"]) {
    expect(await query(`${file} --structure ${structure}`)).toMatchObject([
      { distance: 0, a: { color: "A" }, b: { color: "B" } },
    ]);
  }
});

test("two objects at one position are a pair only if their colors differ", async () => {
  const text = table("A 1,1; A 1,1; B 4,5; C 8,8; D 8,8");
  expect(await pairs("-", text)).toEqual(["4-5 0"]);
  expect((await pairs("- --top 5", text)).sort()).toEqual(["1-3 5", "2-3 5", "3-4 5", "3-5 5", "4-5 0"]);
  expect((await query("- --nearest", text)).map(({ distance }) => distance)).toEqual([5, 5, 5, 0, 0]);
});

test("colors are chosen before the search, not after it", async () => {
  const text = table("A 0,0; A 1,0; B 10,0; B 11,0; C 12.5,0");
  expect(await pairs("-", text)).toEqual(["4-5 1.5"]);
  for (const choice of ["--between A --and B", "--between B --and A", "--between A", "--where label!=C"]) {
    expect(await pairs(`- ${choice}`, text)).toEqual(["2-3 9"]);
  }
  expect(await pairs("- --between A --and B --top 2", text)).toEqual([
    "2-3 9",
    expect.stringMatching(/ 10$/),
  ]);
  expect(await pairs("- --between B --between C", text)).toEqual(["4-5 1.5"]);
  expect(await pairs("- --between A --between B --and C", text)).toEqual(["4-5 1.5"]);
});

test("a pair on the edge of the box is inside it", async () => {
  const text = table("A 0.1,0.7; B 0.3,0.7; B 0.2,0.9; A 0.31,0.7");
  const boxes = save("edge.csv", "0.1,0.7,0.3,0.9\n");
  for (const box of ["--box 0.1,0.7,0.3,0.9", `--boxes ${boxes}`, "--where x=0.1..0.3 --where y=0.7..0.9"]) {
    expect(await pairs(`- ${box}`, text)).toEqual(["1-2 0.2"]);
  }
});

test("a reversed box is an error that names the axis", async () => {
  const text = table("A 1,1; B 2,3; B 7,7");
  const boxes = save("reversed.csv", "0,0,5,5\n0,5,5,0\n");
  for (const [box, status] of [
    ["--box 0,5,5,0", 2],
    ["--where y=5..0", 2],
    [`--boxes ${boxes}`, 1],
  ]) {
    expect(await crcp(`query - ${box}`, text)).toMatchObject({
      status,
      stdout: "",
      stderr: expect.stringContaining('side of "y"'),
    });
  }
  expect(await pairs("- --box 0,0,5,5", text)).toEqual(["1-2 2.236"]);
});

test("a window may cross the antimeridian or be wider than the world", async () => {
  const text = table("A 179.95,-17; B -179.97,-17; B 179,-17; A 0,-17; B 0.01,-17", GEO);
  for (const box of [
    "--box 170,-20,-170,-10",
    "--box 170,-20,190,-10",
    "--box -190,-20,-170,-10",
    "--where lon=170..-170",
  ]) {
    expect(await pairs(`- ${box}`, text)).toEqual(["1-2 8506.911"]);
  }
  expect(await pairs("- --box -200,-20,200,-10", text)).toEqual(["4-5 1063.364"]);
});

test("latitude is never taken for longitude, and a box follows the order of --coords", async () => {
  const swapped = table("A 70,10; B 70,10.2; C 70.1,10", "label,Latitude,Longitude");
  expect(await pairs("-", table("A 10,70; B 10.2,70; C 10,70.1", GEO))).toEqual(["1-2 7606.188"]);
  expect(await pairs("- --box 9,69,11,71", swapped)).toEqual(["1-2 7606.188"]);
  for (const metric of ["", " --metric geo"]) {
    const [{ a, distance }] = await query(`- --coords latitude,longitude --box 69,9,71,11${metric}`, swapped);
    expect([a?.coords, distance?.toFixed(3)]).toEqual([[70, 10], "7606.188"]);
  }
});

test.each(["NaN", "", "NA"])(
  "a coordinate of %j leaves its row out with a warning, or is an error when strict",
  async (none) => {
    const text = table(`A 1,1; B ${none},1; B 4,5; C ${none},${none}; D ${none},${none}`);
    expect(await pairs("-", text)).toEqual(["1-3 5"]);
    expect((await crcp("query -", text)).stderr).toContain("warning: left out 3 rows, first row 2");
    expect(await crcp("query - --strict", text)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("row 2"),
    });
  },
);

test("positions off the Earth or at 0,0 are left out", async () => {
  const text = table("S1 4,52; S2 4.01,52; S3 181,91; S4 181,91; S5 0,0; S6 0,0", GEO);
  expect(await pairs("-", text)).toEqual(["1-2 684.585"]);
  expect(await pairs("- --keep-flagged", text)).toEqual(["5-6 0"]);
  expect((await crcp("query -", text)).stderr).toMatch(
    /left out 2 rows, first row 3: not on Earth.*\n.*2 rows, first row 5: the position 0,0/,
  );
  expect(await crcp("query - --strict", text)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("row 3"),
  });
  expect(await pairs("- --where lat=1..", text)).toEqual(["1-2 684.585"]);
});

test.each(["NA", "null", "None", "NaN", "0"])("the label %s is a color like any other", async (label) => {
  const text = table(`${label} 20,-18; AO 20,-17.99; BW 21,-18.4; ${label} 20.001,-18`, GEO);
  expect(await pairs(`- --between ${label}`, text)).toEqual(["1-2 1111.951"]);
});

test("a byte-order mark and decimal commas change nothing", async () => {
  const text = "\uFEFFx;y;label\n1,2;1,1;A\n1,9;1,1;B\n2,9;1,1;B\n3,1;1,1;A\n";
  for (const encoding of ["utf8", "utf16le"] as const) {
    expect(await pairs("- --coords x,y", Buffer.from(text, encoding))).toEqual(["3-4 0.2"]);
  }
});

test("images are answered one by one with --by, and by default", async () => {
  const text = table("T 10,10 fov1; B 16,18 fov1; B 10,11 fov2; T 40,51 fov2", "label,x,y,fov");
  expect(await query("- --by fov", text)).toMatchObject([
    { group: "fov1", distance: 10, a: { row: 1 }, b: { row: 2 } },
    { group: "fov2", distance: 50, a: { row: 3 }, b: { row: 4 } },
  ]);
  expect(await pairs("- --where fov=fov1", text)).toEqual(["1-2 10"]);
  expect(await query("-", text)).toEqual(await query("- --by fov", text));
});

test("a region with one color has no pair, in every format, and that is no error", async () => {
  const text = table("T 1,1; T 2,2; T 3,1; B 50,50");
  const output = async (format: string): Promise<string> =>
    (await crcp(`query - --box 0,0,10,10 --format ${format}`, text)).stdout;
  expect(await crcp("query - --box 0,0,10,10", text)).toMatchObject({ status: 0, stdout: "no pair\n" });
  expect(await output("json")).toBe('{"box":1,"distance":null}\n');
  expect((await output("csv")).split("\n")[1]).toMatch(/^1,+$/);
  expect(JSON.parse(await output("geojson")).features).toMatchObject([
    { geometry: null, properties: { distance: null } },
  ]);
  expect(await pairs("- --by label --color label --between T --and B", text)).toEqual(["none", "none"]);
});

test("Parquet labels of raw bytes are compared as text, and 64-bit ids stay exact", async () => {
  const file = parquetWriteBuffer({
    schema: [
      { name: "root", num_children: 4 },
      { name: "feature_name", type: "BYTE_ARRAY", repetition_type: "REQUIRED" },
      { name: "x_location", type: "FLOAT", repetition_type: "REQUIRED" },
      { name: "y_location", type: "FLOAT", repetition_type: "REQUIRED" },
      { name: "transcript_id", type: "INT64", converted_type: "UINT_64", repetition_type: "REQUIRED" },
    ],
    columnData: [
      { name: "feature_name", data: ["geneA", "geneA", "geneB"].map((name) => Buffer.from(name)) },
      { name: "x_location", data: [0.5, 0.75, 3.75] },
      { name: "y_location", data: [0.5, 0.5, 4.5] },
      { name: "transcript_id", data: [1n, 2n ** 64n - 1n, 2n ** 53n + 1n] },
    ],
  });
  expect(await query("-", new Uint8Array(file))).toMatchObject([
    {
      distance: 5,
      a: { color: "geneA", id: "18446744073709551615" },
      b: { color: "geneB", id: "9007199254740993" },
    },
  ]);
});

test.each([
  [
    "PDB",
    `MODEL        1\n${atoms([
      ["A", 0],
      ["B", 3],
    ])}ENDMDL\nMODEL        2\n${atoms([
      ["A", 2.8],
      ["B", 6.8],
    ])}ENDMDL\n`,
  ],
  ["mmCIF", mmcif("A 0 0 0 A 1 .; B 3 0 0 B 1 .; A 2.8 0 0 A 2 .; B 6.8 0 0 B 2 .")],
])("the models of a %s ensemble are never mixed", async (_, text) => {
  expect(await pairs("-", text)).toEqual(["1-2 3"]);
  expect(await pairs("- --by model", text)).toEqual(["1-2 3", "3-4 4"]);
  expect(await pairs("- --where model=2", text)).toEqual(["3-4 4"]);
  expect(await pairs("- --where model=1..2 --max-gap model=0", text)).toEqual(["1-2 3"]);
});

test.each([
  [
    "PDB",
    atoms([
      ["A", 0, "A"],
      ["A", 2.5, "B"],
      ["B", 3, "A"],
      ["B", 5.9, "B"],
    ]),
  ],
  ["mmCIF", mmcif("A 0 0 0 A 1 A; A 2.5 0 0 A 1 B; B 3 0 0 B 1 A; B 5.9 0 0 B 1 B")],
])("alternate locations in %s are never paired with each other", async (_, text) => {
  expect(await pairs("-", text)).toEqual(["1-3 3"]);
  expect(await pairs("- --alt-loc B", text)).toEqual(["2-4 3.4"]);
  expect(await pairs("- --where alt_loc=B", text)).toEqual(["2-4 3.4"]);
});

test("an ion belongs to its author chain", async () => {
  const text = mmcif("H 0 0 0 A 1 .; L 3.5 0 0 B 1 .; H -2.1 0 0 C 1 .");
  expect(await pairs("-", text)).toEqual(["1-2 3.5"]);
  expect(await pairs("- --color label_asym_id", text)).toEqual(["1-3 2.1"]);
});

test("a periodic cell is not wrapped, and the command says so", async () => {
  const text = `CRYST1   20.000   20.000   20.000  90.00  90.00  90.00 P 1           1\n${atoms([
    ["A", 0.5],
    ["B", 19.5],
    ["B", 4.5],
  ])}`;
  expect(await pairs("-", text)).toEqual(["1-3 4"]);
  expect((await crcp("query -", text)).stderr).toContain("not periodic");
});

test.each(["", "2024-03-10T"])(
  "fixes minutes apart are paired across the hour (times like %s09:59)",
  async (day) => {
    const text = table(
      `A 0,0 ${day}09:59; B 6,8 ${day}10:01; B 0,1 ${day}10:40; A 50,50 ${day}10:41`,
      "label,x,y,time",
    );
    for (const gap of ["5min", "2min", "120s"])
      expect(await pairs(`- --max-gap time=${gap}`, text)).toEqual(["1-2 10"]);
    expect(await pairs("- --max-gap time=119s", text)).toEqual(["3-4 70.007"]);
    expect(await pairs(`- --where time=${day}09:00..${day}11:00`, text)).toEqual(["1-3 1"]);
    expect(await pairs(`- --where time=${day}10:01..`, text)).toEqual(["2-4 60.828"]);
  },
);

test("tracks are not interpolated: only fixes are paired", async () => {
  const text = table("A 0,0 00:00; A 100,0 00:10; B 100,3 00:00; B 0,3 00:10", "label,x,y,time");
  expect((await pairs("- --where time=00:00..00:10", text))[0]).toMatch(/^(1-4|2-3) 3$/);
  expect((await pairs("- --max-gap time=0", text))[0]).toMatch(/^(1-3|2-4) 100.045$/);
});

test.each([
  ["query - --where label!=FR --between FR", '--where removed every point that has the color "FR"\n'],
  [
    "nearest - --where label=NR --where label=DE --to FR",
    '--where removed every point that has the color "FR"\n',
  ],
  ["query - --where site!=p --between site=p", '--where removed every point that has "p" in "site"\n'],
  [
    "query - --where site=q --between FR",
    'no point has the color "FR", perhaps because of --where; if not, did',
  ],
])("%s blames the filter", async (words, warning) => {
  const { status, stderr } = await crcp(words, "label,x,y,site\nFR,0,0,p\nNR,1,0,q\nDE,2,0,q\n");
  expect([status, stderr]).toEqual([0, expect.stringContaining(warning)]);
});
