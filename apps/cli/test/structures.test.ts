import { type StructureName, structureNames } from "@crcp/engine";
import { expect, test } from "vitest";
import { crcp, expectWithin, type Point, posixTest, query, save, seeded, shell } from "./command.js";

/** For each structure, which sides of its boxes are bounded: the low ones, then the high ones. */
const SHAPES: Record<StructureName, string> = {
  auto: "1111",
  adaptive: "111111",
  "brute-force": "1111",
  strip: "0101",
  quadrant: "1001",
  rectangle: "1111",
  "rectangle-quadrants": "1111",
  slab: "001001",
  "two-box": "100001",
  dominance: "110001",
};

function sample(
  shape: string,
  size: number,
  count: number,
): { points: Point[]; boxes: number[][]; file: string } {
  const random = seeded(size + count);
  const dims = shape.length / 2;
  const position = (): number[] => Array.from({ length: dims }, () => Math.floor(1e6 * random()) / 100);
  const points = Array.from({ length: size }, () => ({
    coords: position(),
    color: `c${Math.floor(3 * random())}`,
  }));
  const boxes = Array.from({ length: count }, () => {
    const low = position();
    const sides = [...low, ...low.map((side) => side + Math.ceil(3000 * random()))];
    return sides.map((side, i) => (shape[i] === "1" ? side : i < dims ? -Infinity : Infinity));
  });
  const rows = points.map(({ coords, color }) => [color, ...coords]);
  save("boxes.csv", boxes.join("\n"));
  return {
    points,
    boxes,
    file: save("points.csv", [["label", ..."xyz".slice(0, dims)], ...rows].join("\n")),
  };
}

test.each(structureNames)(
  "--structure %s is within 1 + ε, from the file and from its saved index",
  async (structure) => {
    const { points, boxes, file } = sample(SHAPES[structure], 600, 150);
    const flags = `--structure ${structure} --epsilon 0.25`;
    expectWithin(await query(`${file} --boxes boxes.csv ${flags}`), points, boxes, 2, 0.25);
    expect((await crcp(`build ${file} -o points.crcp ${flags}`)).status).toBe(0);
    expectWithin(await query("points.crcp --boxes boxes.csv"), points, boxes, 2, 0.25);
  },
);

test.each([
  ["l1", 1],
  ["linf", Infinity],
  ["lp:3", 3],
  ["lp:0.5", 0.5],
])("--metric %s is exact by default", async (metric, p) => {
  const { points, boxes, file } = sample("1111", 600, 50);
  expectWithin(await query(`${file} --boxes boxes.csv --metric ${metric}`), points, boxes, p, 0);
});

test("a named structure refuses a box that bounds more sides than its shape", async () => {
  const { file } = sample("1111", 50, 1);
  const outcome = await crcp(`query ${file} --structure strip --epsilon 0.1 --box 0,0,9,9 --format csv`);
  expect(outcome).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("strip") });
});

test("a build that is large enough for threads answers within 1 + ε", async () => {
  const { points, boxes, file } = sample("1111", 50_000, 20);
  expect(
    (await crcp(`build ${file} -o large.crcp --structure rectangle --epsilon 1 --threads 2`)).status,
  ).toBe(0);
  expectWithin(await query("large.crcp --boxes boxes.csv"), points, boxes, 2, 1);
});

test("a batch that is large enough for threads is right and in order", async () => {
  const { points, boxes, file } = sample("1111", 50_000, 50_000);
  const lines = await query(`${file} --boxes boxes.csv --threads 2 --structure rectangle --epsilon 0.5`);
  expect(lines).toHaveLength(boxes.length);
  const some = <T>(list: T[]): T[] => list.filter((_, i) => i % 5000 === 4999);
  expectWithin(
    some(lines).map((line, i) => ({ ...line, box: i + 1 })),
    points,
    some(boxes),
    2,
    0.5,
  );
});

test("an index that would pass --max-bytes is refused", async () => {
  const { file } = sample("1111", 5000, 1);
  const { status, stderr } = await crcp(
    `build ${file} -o small.crcp --structure rectangle --epsilon 0.1 --max-bytes 300kB`,
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining("--max-bytes")]);
});

posixTest(
  "a table that is large enough for threads is that of one thread, and shows a bar on a terminal",
  async () => {
    const { file } = sample("1111", 200_000, 0);
    const words = `query ${file} --per color --max-distance 5 --format json`;
    const threaded = shell(`crcp ${words} --threads 2`);
    expect(threaded.stdout.split("\n")).toHaveLength(4);
    expect(await crcp(`${words} --threads 1`, "", true)).toMatchObject({
      stdout: threaded.stdout,
      stderr: expect.stringContaining("Searching ["),
    });
  },
);
