import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { Readable } from "node:stream";
import { afterAll, expect, test } from "vitest";
import { encounters, explore, query } from "../src/index.js";

const folder = mkdtempSync(join(tmpdir(), "crcp-pictures-"));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name: string, ...lines: string[]): string {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `${lines.join("\n")}\n`);
  return path;
}

const [output, plot] = ["page.html", "plot.svg"].map((name) => join(folder, name));
const pageInput = () =>
  JSON.parse(/id="input">(.*?)<\/script>/s.exec(readFileSync(output, "utf8"))?.[1] ?? "");
const TOWNS = ["name,lon,lat,country", "Ayle,4,50.2,A", "Brim,4.1,50.3,B", "Hidden,4,52,Secret"];

test("a page holds only the rows that meet the conditions, and says how many", async () => {
  const { notices } = await explore(file("towns.csv", ...TOWNS), {
    where: "lat=50..51",
    box: [0, 0, 4, 60],
    output,
  });
  expect(String(notices.at(-1)?.text)).toContain("holds 2 points");
  const { ids, labels, command, box } = pageInput();
  expect([ids, labels, box.max]).toEqual([
    ["Ayle", "Brim"],
    ["A", "B"],
    [4, 60],
  ]);
  expect(command.words.slice(-2)).toEqual(["--where", "lat=50..51"]);
});

test("a page and a plot name files without their folders, but for those that tell two apart", async () => {
  const inputs = ["north/towns.csv", "south/towns.csv"].map((name) => file(name, ...TOWNS));
  const regions = file("maps/areas.csv", "name,west,south,east,north", "all,0,0,9,60");
  await explore(inputs, { color: "file", between: inputs[0], regions, output });
  await query(inputs, { by: "file", plot });
  for (const path of [output, plot]) expect(readFileSync(path, "utf8")).not.toContain(basename(folder));
  const { labels, between, command } = pageInput();
  expect([labels, between]).toEqual([["north/towns.csv", "south/towns.csv"], ["north/towns.csv"]]);
  expect([...command.words.slice(2, 4), ...command.regionWords]).toEqual([
    ...labels,
    "--regions",
    "areas.csv",
  ]);
});

test("a page's command reads the file as the page did, and a bin is left to the command", async () => {
  const path = file("days.csv", "x;y;kind;day", "0;0;a;01/02/2024", "0;1,5;b;01/02/2024", "0;1;b;03/02/2024");
  await explore(path, { color: ["kind", "x"], dateOrder: "dmy", keepFlagged: true, by: "day:1d", output });
  const { command, groups } = pageInput();
  expect(command.words.join(" ")).toBe(
    "crcp query days.csv --coords x,y --color kind --color x --date-order dmy --keep-flagged --by day:1d",
  );
  expect(groups.map(({ words }: { words?: string[] }) => words)).toEqual([undefined, undefined]);
});

test("a table of boxes bounds further columns by their names, also of points that come by a pipe", async () => {
  const rows = "x,y,kind,seen\n0,0,a,2024-01-01\n1,0,b,2024-01-01\n5,0,a,2024-03-01\n5,4,b,2024-03-02\n";
  const boxes = file(
    "windows.csv",
    "min_x,min_y,min_seen,max_x,max_y,max_seen",
    "0,0,2024-02-01,9,9,inf",
    "0,0,,9,9,",
  );
  const { table } = await query(Readable.from([Buffer.from(rows)]), { boxes });
  expect([...(table?.getChild("distance") ?? [])]).toEqual([4, 1]);
  const reversed = file(
    "reversed.csv",
    "min_x,min_y,min_seen,max_x,max_y,max_seen",
    "0,0,2024-02-01,9,9,2023-01-01",
  );
  await expect(query(Buffer.from(rows), { boxes: reversed })).rejects.toThrow(/reversed.csv: box 1: "seen"/);
});

test("a plot has a panel for each group of pairs or of encounters", async () => {
  const distances = (): unknown => readFileSync(plot, "utf8").match(/Distance \d+|No pair/g);
  const rows = [3, 8].flatMap((y) =>
    [0, 1].flatMap((t) => [`0,0,${t},a,site ${y}`, `0,${y},${t},b,site ${y}`]),
  );
  const path = file("sites.csv", "x,y,t,kind,site", ...rows, "0,0,0,a,empty");
  await query(path, { color: "kind", by: "site", maxGap: "t=0", plot });
  expect(distances()).toEqual(["Distance 3", "Distance 8", "No pair"]);
  await encounters(path, { color: "kind", by: "site", maxGap: "t=1", plot });
  expect(distances()).toEqual(["Distance 3", "Distance 8", "No pair"]);
});

test("a plot draws the lines of the second file, and ends a pair at its nearest point", async () => {
  const against = file("river.csv", "id,wkt", '1,"LINESTRING(0 0,10 0)"', '2,"POINT(50 50)"');
  await query(file("wells.csv", "x,y", "7,2", "1,9"), { against, metric: "l2", plot });
  const svg = readFileSync(plot, "utf8");
  const [, x1, x2] = /class="pair".*?x1="(.*?)".*?x2="(.*?)"/s.exec(svg) ?? [];
  expect([svg.includes('class="line"'), x2]).toEqual([true, x1]);
});
