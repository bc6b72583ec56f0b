import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { crcp, folder, pairs, posixTest, query, save, shell, table } from "./command.js";

const FILE = save("three.csv", table("red 0,0; blue 3,4; red 0,4"));
const TRACKS = save(
  "tracks.csv",
  table("p A 10,50 2024-01-01T00:00; q B 10,50.001 2024-01-01T02:00+01:00", "id,label,lon,lat,time"),
);

describe("output", async () => {
  test("JSON is one line a pair, and what was chosen goes to standard error", async () => {
    expect(await crcp(`query ${FILE} --format json`)).toMatchObject({
      status: 0,
      stdout:
        '{"box":1,"distance":3,"a":{"row":2,"color":"blue","coords":[3,4]},"b":{"row":3,"color":"red","coords":[0,4]}}\n',
      stderr: "crcp: 3 points of 2 colors; coordinates x,y; color label; metric l2\n",
    });
    expect((await crcp(`query ${FILE} --quiet`)).stderr).toBe("");
  });

  test("text shows each end's label, id and coordinates, the distance and the guarantee", async () => {
    expect((await crcp(`query ${TRACKS}`)).stdout).toBe(
      "distance 111.195 m (exact)\n  A  p  row 1  (10, 50)\n  B  q  row 2  (10, 50.001)\n",
    );
    expect((await crcp(`query ${TRACKS} --epsilon 0.1`)).stdout).toContain("(within 10% of the closest)");
    expect((await crcp(`query ${TRACKS} --epsilon 0.1 --top 1`)).stdout).toContain("(exact)");
  });

  test("CSV keeps labels as text", async () => {
    const text = 'label,x,y\n=1+1,-1,0\n"@a,""b""",2,0\n-99,6,0\n-x(),11,0\n';
    expect((await crcp("query - --format csv --top 3", text)).stdout.split("\n")).toEqual([
      "box,distance,a_row,a_color,a_x,a_y,b_row,b_color,b_x,b_y",
      `1,3,1,'=1+1,-1,0,2,"'@a,""b""",2,0`,
      `1,4,2,"'@a,""b""",2,0,3,-99,6,0`,
      "1,5,3,-99,6,0,4,'-x(),11,0",
      "",
    ]);
  });

  test("a label that is a signed number stays as it is", async () => {
    expect((await crcp("query - --format csv", table("+1 0,0; -1 1,0"))).stdout).toContain(
      "1,1,1,+1,0,0,2,-1,1,0",
    );
  });

  test("GeoJSON has longitude first, and cuts a line at the antimeridian", async () => {
    const text = table("A 10,179; B 12,-179", "label,lat,lon");
    expect(
      JSON.parse((await crcp("query - --coords lat,lon --format geojson", text)).stdout).features,
    ).toMatchObject([
      {
        properties: { a_color: "A", b_color: "B" },
        geometry: {
          type: "MultiLineString",
          coordinates: [
            [
              [179, 10],
              [180, 11],
            ],
            [
              [-180, 11],
              [-179, 12],
            ],
          ],
        },
      },
    ]);
  });

  test("a longitude of 180 is shown as it was given", async () => {
    expect((await query("-", table("A 180,0; B 179,0", "label,lon,lat")))[0].a?.coords).toEqual([180, 0]);
  });

  test("no control character of a file reaches the terminal", async () => {
    const label = "\u001b[2Ja\u009b\u007f\u202eb";
    const file = save("control.csv", `x,y,label,n\u001b\n0,0,${label},\u001b1\n1,1,B,\u001b1\n`);
    const queries = ["text", "json", "csv", "geojson"].map(
      (format) => `query ${file} --by 4 --format ${format}`,
    );
    for (const words of [
      ...queries,
      `info ${file}`,
      `query ${file} --between z`,
      `query ${file} --coords x,4`,
    ]) {
      const { stdout, stderr } = await crcp(words);
      expect(stdout + stderr).toContain("\\u001b");
      expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
    }
    expect((await query(file))[0].a?.color).toBe(label);
  });

  posixTest("a closed pipe ends the command quietly, however many pairs are left", () => {
    const file = save(
      "many.csv",
      table(Array.from({ length: 20_000 }, (_, i) => `c${i % 2} ${i},0`).join("; ")),
    );
    const outcome = shell(`set -o pipefail; crcp query ${file} -q --top all | head -n 1`);
    expect(outcome).toMatchObject({ status: 0, stdout: "distance 1 (exact)\n", stderr: "" });
  });

  test("--plot writes an SVG that names the pair", async () => {
    expect(await pairs(`${TRACKS} --box 9,49,11,51 --plot pair.svg`)).toEqual(["1-2 111.195"]);
    expect(readFileSync(join(folder, "pair.svg"), "utf8")).toMatch(/<svg.*111\.\d+.*<\/svg>/s);
  });

  test("explore writes a page that knows the command for its data", async () => {
    expect((await crcp(`explore ${TRACKS} -o page.html --max-gap time=90min`)).status).toBe(0);
    expect(readFileSync(join(folder, "page.html"), "utf8")).toMatch(
      /^<!doctype html>.*"--max-gap","time=90min"/is,
    );
  });
});

describe("questions", async () => {
  test("--top and --max-distance give pairs by rising distance", async () => {
    expect(await pairs(`${FILE} --top 1`)).toEqual(["2-3 3"]);
    expect(await pairs(`${FILE} --top all`)).toEqual(["2-3 3", "1-2 5"]);
    expect(await pairs(`${FILE} --top all --max-distance 3`)).toEqual(["2-3 3"]);
    expect(await pairs(`${FILE} --max-distance 2.9`)).toEqual(["none"]);
    expect([
      ...(await pairs(`${TRACKS} --max-distance 0.2km`)),
      ...(await pairs(`${TRACKS} --max-distance 100m`)),
    ]).toEqual(["1-2 111.195", "none"]);
  });

  test("--nearest gives each point, then its nearest of another color", async () => {
    expect(await pairs(`${FILE} --nearest`)).toEqual(["1-2 5", "2-3 3", "3-2 3"]);
    expect(await pairs(`${FILE} --nearest --max-distance 4`)).toEqual(["2-3 3", "3-2 3"]);
    expect(await pairs(`${FILE} --nearest --between red`)).toEqual(["1-2 5", "3-2 3"]);
  });

  test("--weights follow the order of --coords, and times count in seconds", async () => {
    expect(await pairs(`${FILE} --coords y,x --weights 1,2 --metric l1`)).toEqual(["2-3 6"]);
    expect(await pairs(`${TRACKS} --coords lon,time --metric l1 --weights 1,0.5`)).toEqual(["1-2 1800"]);
  });

  test("times are UTC unless they carry a zone", async () => {
    expect(await query(`${TRACKS} --where time=2024-01-01..2024-01-01T01:00`)).toMatchObject([
      {
        a: { coords: [10, 50], values: { time: "2024-01-01T00:00:00Z" } },
        b: { values: { time: "2024-01-01T01:00:00Z" } },
      },
    ]);
    expect(await pairs(`${TRACKS} --where time=..2024-01-01T00:59`)).toEqual(["none"]);
  });

  test("each box has its number, and a range that misses a box leaves it empty", async () => {
    const boxes = save("boxes.csv", "xmin,ymin,xmax,ymax\n-inf,-inf,inf,inf\n0,0,3,3.5\n0,4,3,4\n");
    expect(await pairs(`${FILE} --boxes ${boxes}`)).toEqual(["2-3 3", "none", "2-3 3"]);
    expect(await pairs(`${FILE} --boxes ${boxes} --where y=..3.9`)).toEqual(["none", "none", "none"]);
  });

  test("gzip comes through standard input, and a table with no rows has no pair", async () => {
    expect(await pairs("-", gzipSync(table("a 0,0; b 0,2")))).toEqual(["1-2 2"]);
    expect(await pairs("- --max-gap t=5min --where t=09:00..", "x,y,label,t\n")).toEqual(["none"]);
  });
});

describe("info", async () => {
  test("shows columns, axes with bounds, colors with counts and the rows left out", async () => {
    expect((await crcp("info -", table("a 0,5; b 1,; a 2,3; b 4,4"))).stdout).toBe(
      [
        ...[
          "format    CSV",
          "columns   label, x, y",
          "points    3",
          "axes      x: 0 to 4",
          "          y: 3 to 5",
        ],
        ...["metric    l2", "color     label: 2 colors", "          2  a", "          1  b"],
        'left out  1 row, first row 2: no value in "y"\n',
      ].join("\n"),
    );
  });

  test("shows the columns even when it cannot choose among them", async () => {
    expect(await crcp("info - --format json", "u,v,w\n1,2,a\n")).toMatchObject({
      status: 0,
      stdout: '{"format":"CSV","columns":["u","v","w"]}\n',
      stderr: expect.stringContaining("--coords"),
    });
  });
});

test.each([
  [`query ${FILE} --colour label`, 2, "Did you mean --color?"],
  [`query ${FILE} --color lable`, 2, 'did you mean "label"?'],
  [`query ${FILE} --between Red`, 2, 'did you mean "red"?'],
  [`query ${FILE} --and red`, 2, "--and needs --between"],
  [`query ${FILE} --box 0,0,1`, 2, "needs 4: min x, min y, max x, max y"],
  [`query ${FILE} --box 0,0,1,wide`, 2, '"wide" is not a number'],
  [`query ${FILE} --box 0,0,1,1 --box 0,0,2,2`, 2, "only once"],
  [`query ${FILE} --epsilon -1`, 2, "not negative"],
  [`query ${FILE} --metric lp:0`, 2, "P above 0"],
  [`query ${FILE} --weights 1`, 2, "needs 2 numbers"],
  [`query ${FILE} --top 2 --nearest`, 2, "cannot be used with"],
  [`query ${FILE} --top 2 --structure strip --epsilon 0.1`, 2, "strip"],
  [`query ${FILE} --max-gap x=5min`, 2, "holds plain numbers"],
  [`query ${TRACKS} --max-gap time=5`, 2, "needs a unit"],
  [`query ${TRACKS} --weights 1,2`, 2, "--metric l2"],
  [`query ${FILE} --plot ${FILE}`, 2, "is an input"],
  [`build ${FILE}`, 2, "--output"],
  ["query missing.csv", 1, "missing.csv: there is no such file"],
  ["query .", 1, "folder"],
  [
    `query ${save("text.csv", table("a 0,0; b 1,one"))}`,
    1,
    'text.csv: row 2, column "y": "one" is not a number',
  ],
  [`query ${save("huge.csv", table("a ,0; a 0,0; b 1,1e200"))}`, 1, "row 3 has 1e+200"],
  [`build ${FILE} -o nowhere/x.crcp`, 1, "folder does not exist"],
])("crcp %s ends with status %i and names the cause", async (words, status, cause) => {
  const outcome = await crcp(words);
  expect(outcome).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(cause) });
  expect(outcome.stderr).not.toMatch(/^\s+at /m);
});

test.each(["--help", "query --help", "build --help", "info --help", "explore --help"])(
  "crcp %s has examples",
  async (words) => {
    expect(await crcp(words)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Examples:\n {2}crcp /),
    });
  },
);
