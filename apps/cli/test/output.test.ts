/** Where results go, and what happens to the files that are there. */
import { chmodSync, existsSync, lstatSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { readRows } from "@crcp/io";
import { expect, test } from "vitest";
import { crcp, pairs, posixTest, read, save, shell, table } from "./command.js";

const FILE = save("points.csv", table("=A 0,0 2024-01-31T10:00; B 3,4 2024-01-31T11:00", "label,x,y,t"));

test.each([
  ["out.txt", "text"],
  ["out.CSV", "csv"],
  ["out.jsonl", "json"],
  ["out.geojson", "geojson"],
])("-o %s writes what --format %s prints", async (name, format) => {
  expect(await crcp(`query ${FILE} -o ${name}`)).toMatchObject({ status: 0, stdout: "" });
  expect(read(name)).toBe((await crcp(`query ${FILE} --format ${format}`)).stdout);
});

test.each(["parquet", "arrow"])("-o out.%s keeps labels exactly, and types its columns", async (ending) => {
  await crcp(`query ${FILE} --where t=.. --boxes - -o out.${ending}`, "0,0,9,9\n7,7,9,9\n");
  const rows = await readRows(`out.${ending}`, {}, async ({ columns, rows }) => {
    const all = [];
    for await (const batch of rows()) all.push(...batch);
    return all.map(({ cells }) => Object.fromEntries(columns.map((name, i) => [name, cells[i] ?? null])));
  });
  expect(rows).toMatchObject([
    { distance: 5, a_color: "=A", b_x: 3, b_t: new Date("2024-01-31T11:00Z") },
    { distance: null, a_color: null },
  ]);
});

test("a name that shows no format is refused, and a question that fails leaves the old file whole", async () => {
  expect(await crcp(`query ${FILE} -o out.xlsx`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(".csv"),
  });
  expect(existsSync("out.xlsx")).toBe(false);
  save("old.csv", "precious");
  expect((await crcp(`query ${FILE} -o old.csv --structure strip --epsilon 1 --box 0,0,1,1`)).status).toBe(2);
  expect([read("old.csv"), readdirSync(".").filter((name) => name.startsWith("old"))]).toEqual([
    "precious",
    ["old.csv"],
  ]);
  expect((await crcp(`query ${FILE} --against old.csv -o old.csv`)).stderr).toContain("is an input");
});

test.each([
  ["--coords lat,lon --metric l2", "label,lat,lon"],
  ["--coords y,x", "label,y,x"],
])("GeoJSON has x first under %s", async (flags, header) => {
  const { stdout } = await crcp(`query - ${flags} --format geojson`, table("A 50,10; B 51,11", header));
  expect(JSON.parse(stdout).features[0].geometry.coordinates.join(" ")).toBe("10,50 11,51");
});

posixTest("an open file that is given by name is appended to", () => {
  save("log", "old\n");
  const script = `crcp query ${FILE} --plot /dev/stdout >> log && crcp explore ${FILE} -o /dev/fd/3 3>> log`;
  expect(shell(script).status).toBe(0);
  expect(read("log")).toMatch(/^old\ndistance 5 .*<svg.*<!doctype html>/is);
});

posixTest(
  "a read-only file is refused, a mode is kept, and a link is followed even if it dangles",
  async () => {
    chmodSync(save("locked.crcp", "precious"), 0o444);
    expect(await crcp(`build ${FILE} -o locked.crcp`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("read-only"),
    });
    expect(read("locked.crcp")).toBe("precious");

    chmodSync(save("shared.crcp", ""), 0o666);
    await crcp(`build ${FILE} -o shared.crcp`);
    expect(statSync("shared.crcp").mode & 0o777).toBe(0o666);

    symlinkSync("target.crcp", "link.crcp");
    await crcp(`build ${FILE} -o link.crcp`);
    expect([lstatSync("link.crcp").isSymbolicLink(), await pairs("target.crcp")]).toEqual([true, ["1-2 5"]]);
  },
);

posixTest("--top streams more pairs than the heap could hold", () => {
  const file = save("many.csv", table(Array.from({ length: 8000 }, (_, i) => `c${i % 2} ${i},0`).join("; ")));
  const script = `set -o pipefail; NODE_FLAGS=--max-old-space-size=64 crcp query ${file} -q --top 10000000 | head -n 1`;
  expect(shell(script)).toMatchObject({ status: 0, stdout: "distance 1 (exact)\n", stderr: "" });
});

test("--max-bytes bounds a saved index too", async () => {
  const file = save(
    "line.csv",
    table(Array.from({ length: 2000 }, (_, i) => `c${i % 2} ${i},${i % 7}`).join("; ")),
  );
  await crcp(`build ${file} -o line.crcp --structure rectangle --epsilon 0.5`);
  expect(await crcp("query line.crcp --max-bytes 10kB")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--max-bytes"),
  });
});

posixTest.each(["> endless.csv", "-o endless.csv"])(
  "a signal ends a long run (%s), and no temporary file stays",
  (where) => {
    const file = save(
      "endless.in",
      table(Array.from({ length: 8000 }, (_, i) => `c${i % 2} ${i},0`).join("; ")),
    );
    const { stdout } = shell(`
    rm -rf endless.csv spool; mkdir spool
    TMPDIR=$PWD/spool "$node" "$main" query <(cat ${file}) -q --by file --top all ${where} &
    until find . -name "endless.csv*" -size +0 | grep -q . || ! kill -0 $!; do sleep 0.05; done
    kill $!; wait $!; echo $? $(ls spool) $(find . -name "*.tmp")`);
    expect(stdout).toBe("143\n");
  },
);

test("explore refuses a limit on distances, which its page does not have", async () => {
  expect(await crcp(`explore ${FILE} -o page.html --min-distance 1`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("unknown option '--min-distance'"),
  });
});
