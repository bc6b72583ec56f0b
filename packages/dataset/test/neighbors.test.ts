import { describe, expect, test } from "vitest";
import { countSummary, countTable, nearestSummary, nearestTable } from "../src/index.js";
import { findNeighbors } from "../src/internal.js";
import { NO_POINT, OUTSIDE } from "../src/neighbors/additions.js";
import { apart, COLUMNS, csv, open, read, scatter } from "./support.js";

const points = scatter(5, 90, 3);
const LABELS = ["c0", "c1", "c2"];
/** They overlap, and leave some points out. */
const BOXES = [
  [0, 0, 6, 6],
  [20, 20, 30, 30],
  [4, 3, 11, 9],
];
const holds = ([west, south, east, north], { x, y }) => west <= x && x <= east && south <= y && y <= north;
const any = () => true;

const RANGES = [
  [{}, [[0, 0, 11, 11]]],
  [{ box: BOXES[2] }, [BOXES[2]]],
  [{ box: BOXES[2], inside: true }, [BOXES[2]]],
  [{ regions: { kind: "boxes", sides: BOXES.flat() } }, BOXES],
  [{ regions: { kind: "boxes", sides: BOXES.flat() }, inside: true }, BOXES],
] as const;
const CHOICES = [
  [{}, any, any],
  [{ by: "kind" }, any, any],
  [{ by: "kind", whereA: "level=2..", whereB: "part!=u" }, (p) => p.level >= 2, (q) => q.part !== "u"],
  [{ to: ["c2", "c0"], whereB: "level=..7" }, any, (q) => q.label !== "c1" && q.level <= 7],
] as const;

describe.each(RANGES)("in %j", (range, boxes) => {
  test.each(CHOICES)("neighbors under %j agree with a double loop", async (choice, asks, answers) => {
    const data = await read(csv(points), COLUMNS);
    const options = { ...range, ...choice };
    const targets = options.to ?? LABELS;
    const groupOf = (p) => (options.by ? p.kind : undefined);
    const neighbors = (p, box) =>
      points
        .map((q, b) => ({ q, row: b + 1, distance: apart(p, q) }))
        .filter(
          ({ q }) => q !== p && answers(q) && groupOf(p) === groupOf(q) && (!options.inside || holds(box, q)),
        )
        .sort((u, v) => u.distance - v.distance);
    const of = (p, box, label) => neighbors(p, box).filter(({ q }) => q.label === label);
    const asking = points.flatMap((p, a) => {
      const box = boxes.find((some) => holds(some, p));
      return box && asks(p) ? { p, box, row: a + 1 } : [];
    });

    expect(await nearestTable(data, { ...options, k: 2, toEach: true, maxDistance: 4 })).toMatchObject(
      asking.map(({ p, box, row }) => {
        const near = neighbors(p, box).filter(({ distance }) => distance <= 4);
        const [first, second] = near.filter(({ q }) => options.to || q.label !== p.label);
        return {
          row,
          nearest_row: first?.row ?? null,
          nearest_color: first?.q.label ?? null,
          nearest_distance_2: second?.distance ?? null,
          ...Object.fromEntries(
            targets.map((label) => [
              `distance_${label}`,
              near.find(({ q }) => q.label === label)?.distance ?? null,
            ]),
          ),
        };
      }),
    );

    const count = (p, box, label, radius) =>
      of(p, box, label).filter(({ distance }) => distance <= radius).length;
    expect(await countTable(data, { ...options, within: ["3.0", 1] })).toEqual(
      asking.map(({ p, box, row }) => ({
        row,
        ...Object.fromEntries(
          ["3.0", 1].flatMap((radius) =>
            targets.map((label) => [`count_${radius}_${label}`, count(p, box, label, Number(radius))]),
          ),
        ),
      })),
    );

    const cells = [...new Set(points.map(groupOf))].flatMap((group) =>
      boxes.flatMap((box) =>
        LABELS.flatMap((from) => {
          const own = points.filter(
            (p) => groupOf(p) === group && holds(box, p) && asks(p) && p.label === from,
          );
          return own.length > 0
            ? targets.map((to) => ({ place: { ...(group && { group }), from, to }, own, box }))
            : [];
        }),
      ),
    );
    const meanOf = (values) =>
      expect.closeTo(values.reduce((sum, value) => sum + value, 0) / values.length, 9);
    expect(await nearestSummary(data, options)).toMatchObject(
      cells.map(({ place, own, box }) => {
        const all = own.flatMap((p) => of(p, box, place.to)[0]?.distance ?? []).sort((u, v) => u - v);
        const n = all.length;
        return n === 0
          ? { ...place, n, min: null, median: null, mean: null }
          : { ...place, n, min: all[0], median: (all[(n - 1) >> 1] + all[n >> 1]) / 2, mean: meanOf(all) };
      }),
    );
    expect(await countSummary(data, { ...options, within: 3 })).toMatchObject(
      cells.map(({ place, own, box }) => ({
        ...place,
        within: 3,
        n: own.length,
        mean: meanOf(own.map((p) => count(p, box, place.to, 3))),
      })),
    );
  });
});

test("sameColor lets the nearest neighbor be of any color, and false keeps a point's own out of the counts", async () => {
  const data = await read("x,y,type\n0,0,a\n1,0,a\n5,0,b");
  expect((await nearestTable(data, { sameColor: true })).map((row) => row.nearest_row)).toEqual([2, 1, 2]);
  expect((await countTable(data, { within: 5, sameColor: false }))[0]).toEqual({
    row: 1,
    count_5_a: 0,
    count_5_b: 1,
  });
});

test("counts under against are of the second dataset's points alone", async () => {
  const [data, against] = [await read("x,y,type\n0,0,a\n1,0,a"), await read("x,y,type\n0,2,a\n3,0,b")];
  expect(await countTable(data, { against, within: 2 })).toMatchObject([
    { count_2_a: 1, count_2_b: 0 },
    { count_2_a: 0, count_2_b: 1 },
  ]);
});

test.each([[0], [-1], ["far"], [[]], [Infinity]])("the radius %j is refused", async (within) => {
  await expect(countTable(await read("x,y,type\n0,0,a"), { within })).rejects.toThrow("`within");
});

test("each row is told its point, and its neighbor", async () => {
  const first = "x,y\n0,0\n,0\n9,9\n5,0";
  const { study } = await open({ first, against: "x,y\n,\n6,0\n,1\n1,0" }, { where: "y=..5" }, "nearest");
  const found = await findNeighbors(study, {});
  const own = found.pointsOfRows(0);
  expect([...own]).toEqual([0, NO_POINT, OUTSIDE, 2]);
  expect(found.columns(own)[0]).toEqual(Float64Array.of(1, NaN, NaN, 1));
  expect(Array.from(found.neighbors(Int32Array.of(0, 2)), (b) => study.data.rows[b])).toEqual([3, 1]);
});

test("a few neighbors among many points keep their own rows, ids and colors", async () => {
  // Row 2 gives no point. Every 31st point is a neighbor, so they fall on all places of a word of bits.
  const all = Array.from({ length: 1100 }, (_, i) => `né ${i},${i},0,${i % 31 ? "many" : `few ${i % 2}`}`);
  const text = ["id,x,y,type", all[0], "lost,,,many", ...all.slice(1)].join("\n");
  const options = { to: ["few 0", "few 1"], k: 2, maxDistance: 20 };
  const { study } = await open({ text }, options, "nearest");
  const { fields, columns } = await findNeighbors(study, options);
  const asked = Array.from(all.keys()).filter((i) => i % 31 > 0 && i < 1085);
  const made = columns(Int32Array.from(asked));
  const cells = (name) => {
    const column = made[fields.findIndex((field) => field.name === name)];
    return Array.from(column.codes ?? column, (x) => (x < 0 ? null : column.codes ? column.labels.at(x) : x));
  };
  for (const [rank, suffix] of ["", "_2"].entries()) {
    const wanted = asked.map((i) => [i - (i % 31), i - (i % 31) + 31][+(i % 31 > 15) ^ rank]);
    const each = (of) => wanted.map((b, at) => (Math.abs(b - asked[at]) > 20 ? null : of(b)));
    expect(cells(`nearest_row${suffix}`)).toEqual(each((b) => (b === 0 ? 1 : b + 2)));
    expect(cells(`nearest_id${suffix}`)).toEqual(each((b) => `né ${b}`));
    expect(cells(`nearest_color${suffix}`)).toEqual(each((b) => `few ${b % 2}`));
  }
});
