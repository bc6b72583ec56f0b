import { readFileSync } from "node:fs";
import { ALL_PAIRS, EITHER, FIRST, SECOND } from "@crcp/core/internal";
import { greatCircle, lp, periodic, weighted, withinGaps } from "@crcp/geometry";
import { PointSet, wgs84 } from "@crcp/geometry/internal";
import { KdTreeBuilder } from "@crcp/kd-tree/internal";
import { createWorkload } from "@crcp/testing";
import { afterEach, describe, expect, test, vi } from "vitest";
import { assemble, TARGET } from "../assembly/assemble.mjs";
import { CountJoin } from "../src/count-join.js";
import { frameOf } from "../src/frame.js";
import { joinPages, PairJoin, PairPages } from "../src/internal.js";
import { NearestJoin } from "../src/nearest-join.js";
import { RowTable, RowWriter } from "../src/row-table.js";
import { Side } from "../src/side.js";
import { vectorUnit } from "../src/vector-unit.js";

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

function treeOf(points, metric = lp(2)) {
  const set = PointSet.from(points, metric);
  return new KdTreeBuilder(set.kernel).buildFrom(set, set.size, false);
}

function tableFor(tree, shape) {
  const table = new RowTable({ listed: tree.ids.toSorted(), rows: tree.ids }, shape);
  return [table, new RowWriter(shape, tree.size, table)];
}

function neighbors(tree, { k = 1, minimum = 0, frame = frameOf, roles = [{}, {}] } = {}) {
  const [table, writer] = tableFor(tree, { width: k, hasDistances: true });
  const [queries, targets] = roles.map(({ ends, role }) => new Side(tree, { ...ALL_PAIRS, ...ends }, role));
  const terms = { k, minimum, ceiling: Infinity };
  const join = new NearestJoin(queries, targets, Int32Array.of(0), terms, frame(tree, tree), writer);
  join.run(0, tree.size);
  writer.take();
  return { b: table.integers, distance: table.distances, steps: join.search.steps };
}

function counts(tree, limits, frame) {
  const columnOf = Int32Array.from({ length: 24 }, (_, color) => color % 3);
  const radii = Int32Array.from(limits.keys());
  const [table, writer] = tableFor(tree, { width: limits.length * 3, hasDistances: false });
  const terms = { limits: Float64Array.from(limits), radii, least: -1, columnOf, columns: 3 };
  const [queries, targets] = [columnOf.map(() => 3), columnOf].map(
    (tags) => new Side(tree, ALL_PAIRS, 0, tags),
  );
  new CountJoin(queries, targets, () => 1, terms, { flat: false, band: -1 }, frame(tree, tree), writer).run(
    0,
    tree.size,
  );
  writer.take();
  return table.integers.join();
}

const plainly = () => undefined;

function pairs(tree, ceiling, vectors) {
  const forest = { tree, roots: Int32Array.of(0), flat: false, band: -1, sameColor: false };
  const pages = new PairPages(tree.kernel, { ceiling, minimum: 0 }, forest, () => {});
  new PairJoin(tree.kernel, forest, pages, { vectors }).run();
  return joinPages(pages.take());
}

function expectSame(got, wanted) {
  expect(got.b.length).toBe(wanted.b.length);
  const differs = (_, i) => ["a", "b", "distance"].some((column) => got[column]?.[i] !== wanted[column]?.[i]);
  expect(got.b.findIndex(differs)).toBe(-1);
}

function moved(name, size, dims, move) {
  const points = createWorkload(name, size, { dims });
  return { ...points, coords: points.coords.map((x, i) => move(x, i % dims, Math.floor(i / dims))) };
}

test("the inlined bytes are those of the source", async () => {
  expect(readFileSync(TARGET, "utf8").replaceAll("\r", "")).toBe(await assemble());
});

describe("the vector scan gives what the plain one does", () => {
  const same = (x) => x;
  const grid = (x) => Math.round(x * 30) / 10;
  test.each([
    ["under L2", lp(2), 2, same],
    ["under L1 on a decimal grid", lp(1), 3, grid],
    ["under L∞ on a decimal grid", lp(Infinity), 2, grid],
    ["on one axis", lp(2), 1, same],
    ["on 16 axes", lp(2), 16, same],
    ["with extreme weights", weighted(lp(2), [1e30, 0, 1e-30]), 3, grid],
    ["far from the origin", lp(2), 2, (x) => 1e15 + Math.round(x * 50)],
    ["at the largest scale", lp(2), 2, (x) => (2 * x - 1) * 1e100],
    ["at the smallest scale", weighted(lp(2), [1e-30, 1e-30]), 2, (x) => (1 + x * 1e-14) * 1e-99],
    ["at every scale at once", lp(2), 2, (x, _, i) => (1 + x) * 10 ** (((i % 19) - 9) * 10)],
    ["where lengths differ below float32", lp(2), 2, (x) => grid(x) + x * 1e-9],
    ["with gaps on a decimal grid", withinGaps(weighted(lp(2), [1, 1, 0]), [0.3, Infinity, 0.1]), 3, grid],
    ["with a gap of 0", withinGaps(lp(1), [Infinity, 0]), 2, grid],
    ["on the globe", greatCircle(), 2, (x, axis) => (2 * x - 1) * (axis ? 90 : 180)],
    ["on the ellipsoid", wgs84(), 2, (x, axis) => (2 * x - 1) * (axis ? 90 : 180)],
    ["within micrometers on the globe", greatCircle(), 2, (x) => 45 + x * 1e-11],
    ["in a periodic cell", periodic(lp(2), [3, 3.1]), 2, (x) => 3 * grid(x) - 4],
    ["in a thin periodic cell", periodic(lp(1), [1, 0.03, Infinity]), 3, same],
    ["in a skewed cell", periodic(lp(2), { lengths: [1, 1.2], angles: [65] }), 2, same],
  ])("%s", (_, metric, dims, move) => {
    const tree = treeOf(moved("types", dims > 3 ? 400 : 1200, dims, move), metric);
    const scan = vi.spyOn(vectorUnit(), "scan");
    const plain = neighbors(tree, { k: 3, frame: plainly });
    expect(scan).not.toHaveBeenCalled();
    expectSame(neighbors(tree, { k: 3 }), plain);
    expect(scan).toHaveBeenCalled();
    scan.mockRestore();
    // A length that some pair has exactly puts both limits on an edge.
    const typical = plain.distance
      .filter(Number.isFinite)
      .sort()
      .at(-tree.size >> 2);
    for (const minimum of [0, tree.kernel.comparableFrom(typical)]) {
      expectSame(neighbors(tree, { minimum }), neighbors(tree, { minimum, frame: plainly }));
    }
    const ceiling = tree.kernel.comparableAbove(typical);
    expectSame(pairs(tree, ceiling, true), pairs(tree, ceiling, false));
    const limits = [ceiling, tree.kernel.comparableAbove(3 * typical)];
    expect(counts(tree, limits, frameOf)).toBe(counts(tree, limits, plainly));
  });

  test("between antipodes", () => {
    const points = moved(
      "uniform",
      400,
      2,
      (x, axis, i) => x * 1e-6 + (i % 2 ? [10, 20] : [-170, -20])[axis],
    );
    const tree = treeOf({ ...points, colors: points.colors.map((_, i) => i % 2) }, greatCircle());
    expectSame(neighbors(tree), neighbors(tree, { frame: plainly }));
  });

  test("on a tree with more leaves than its memory has slots", () => {
    const tree = treeOf(createWorkload("uniform", 100_000));
    expect(tree.nodeCount).toBeGreaterThan(2 * 4096);
    expectSame(neighbors(tree), neighbors(tree, { frame: plainly }));
    expectSame(pairs(tree, 1e-5, true), pairs(tree, 1e-5, false));
  });
});

test("where WebAssembly is barred, the plain scan answers", async () => {
  const tree = treeOf(createWorkload("uniform", 500));
  const wanted = neighbors(tree);
  const Module = vi.fn(() => {
    throw new EvalError("the page's policy forbids this");
  });
  vi.resetModules();
  const { frameOf: frame } = await import("../src/frame.js");
  vi.stubGlobal("WebAssembly", {
    Memory: WebAssembly.Memory,
    Module: new Proxy(Object, { construct: Module }),
  });
  expectSame(neighbors(tree, { frame }), wanted);
  expect(Module).toHaveBeenCalledOnce();
});

describe("the steps for each point stay few", () => {
  const size = 30_000;
  const heap = (colorOf) => ({
    coords: new Float64Array(2 * size),
    colors: Array.from({ length: size }, (_, i) => colorOf(i)),
  });

  test.each([lp(2), greatCircle(), periodic(lp(2), [1, 1])])(
    "on equal points whose colors come in runs (%#)",
    (metric) => {
      const { b, steps } = neighbors(
        treeOf(
          heap((i) => +(i % 1000 === 999 && i > size / 2)),
          metric,
        ),
        { k: 2 },
      );
      expect([...b.subarray(0, 2), ...b.subarray(-2)]).toEqual([15_999, 16_999, 0, 1]);
      expect(steps / size).toBeLessThan(100);
    },
  );

  test("on equal points that minDistance keeps apart", () => {
    const { b, steps } = neighbors(treeOf(heap((i) => i % 2)), { minimum: 1e-9 });
    expect(b.every((partner) => partner === -1)).toBe(true);
    expect(steps / size).toBeLessThan(10);
  });

  test("where overlapping lists leave most of a mingled tree unwanted", () => {
    // Colors 0 and 1 mingle, and only the last point has a color that they may both pair with.
    const points = createWorkload("uniform", size);
    const colors = points.colors.map((_, i) => (i === size - 1 ? 2 : i % 2));
    const ends = { colorRoles: Uint8Array.of(FIRST, EITHER, SECOND) };
    const roles = [FIRST, SECOND].map((role) => ({ ends, role }));
    const { b, steps } = neighbors(treeOf({ ...points, colors }), { roles });
    expect(b.filter((partner, i) => i % 2 === 1 && partner === size - 1).length).toBe(size / 2 - 1);
    expect(steps / size).toBeLessThan(20);
  });

  test("where overlapping lists leave half of the queries no partner at all", () => {
    const tree = treeOf(createWorkload("uniform", size));
    const [overlapping, disjoint] = [EITHER, SECOND].map((second) => {
      const ends = { colorRoles: Uint8Array.of(FIRST, second) };
      return neighbors(tree, { roles: [FIRST, SECOND].map((role) => ({ ends, role })) });
    });
    expect(overlapping.b.filter((partner) => partner < 0).length).toBeGreaterThan(0.45 * size);
    expect(overlapping.steps).toBeLessThan(1.1 * disjoint.steps);
  });
});
