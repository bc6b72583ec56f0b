import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { createIndex, loadIndex } from "@crcp/engine";
import { beforeAll, expect, test } from "vitest";
import { crcp, folder, pairs, posixTest, query, save, shell, table } from "./command.js";

const FILE = save(
  "ships.csv",
  table(
    "z A ,4 09:00; p A 52,4 09:00; Żq B 52,4.001 12:00; r B 52,4.01 09:05; s C 53,179.9 09:00; t A 53,-179.9 09:00",
    "id,label,lat,lon,time",
  ),
);
const FLAGS = "--coords lat,lon --where time=..";
const bytesOf = (name: string): Buffer => readFileSync(join(folder, name));

beforeAll(async () => expect((await crcp(`build ${FILE} -o ships.crcp ${FLAGS}`)).status).toBe(0));

test.each([
  "--top all",
  "--box 51,3,53,5 --format csv",
  "--where time=..10:00",
  "--between C --and A",
  "--nearest",
  "--max-gap time=10min",
])("a saved index answers %s as its data file does", async (question) => {
  const { stdout } = await crcp(`query ${FILE} ${FLAGS} ${question}`);
  expect(stdout).toContain("time");
  expect(await crcp(`query ships.crcp ${question}`)).toMatchObject({ status: 0, stdout });
});

test("a saved index is found by its content, and may be gzipped and piped", async () => {
  expect(await query("-", gzipSync(bytesOf("ships.crcp")))).toEqual(await query(`${FILE} ${FLAGS}`));
  expect(JSON.parse((await crcp("info ships.crcp --format json")).stdout)).toMatchObject({
    index: { structure: "auto" },
    points: 5,
    metric: "geo",
    leftOut: [{ count: 1, firstRow: 1 }],
  });
});

test("another metric is honored, and a choice of rows that are gone is refused", async () => {
  expect(await pairs("ships.crcp --metric l1")).toEqual(["2-3 0.001"]);
  expect((await crcp("query ships.crcp --color label")).stderr).not.toContain("anew");
  for (const flag of ["--color id", "--by id", "--where label=A", "--where id=1..2", "--coords lat,time"]) {
    expect(await crcp(`query ships.crcp ${flag}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("saved index"),
    });
  }
});

test("a range given to build keeps only its rows", async () => {
  expect((await crcp(`build ${FILE} -o pacific.crcp --where lon=170..-170`)).status).toBe(0);
  expect(await query("pacific.crcp --top all")).toMatchObject([
    { a: { row: 5, id: "s" }, b: { row: 6, id: "t" } },
  ]);
});

test("the command and the library read each other's files", async () => {
  expect(loadIndex(bytesOf("ships.crcp")).closestPair(undefined, { between: [["C"], ["A"]] })).toMatchObject({
    a: 3,
    b: 4,
  });
  const file = save("bare.crcp", createIndex({ coords: [0, 0, 3, 4, 0, 4], colors: [7, 8, 7] }).toBuffer());
  expect(await query(`${file} --between 8`)).toMatchObject([{ distance: 3, a: { row: 2, color: "8" } }]);
});

test("a cut, altered or foreign file is refused by name", async () => {
  const whole = bytesOf("ships.crcp");
  const altered = whole.map((byte, i) => (i === whole.length >> 1 ? byte ^ 1 : byte));
  for (const bytes of [whole.subarray(0, -8), whole.subarray(0, 3), altered, bytesOf(FILE)]) {
    expect(await crcp(`query ${save("bad.crcp", bytes)}`)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/bad\.crcp: .*index/),
    });
  }
});

posixTest("a build that cannot finish writing leaves the old file whole, and nothing else", () => {
  const large = save(
    "large.csv",
    table(Array.from({ length: 5000 }, (_, i) => `c${i % 2} ${i},0`).join("; ")),
  );
  const old = save("old.crcp", "precious");
  const outcome = shell(`ulimit -f 8; crcp build ${large} -o ${old}`);
  expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining("cannot write old.crcp") });
  expect(bytesOf(old).toString()).toBe("precious");
  expect(readdirSync(folder).filter((name) => name.startsWith(old))).toEqual([old]);
});
