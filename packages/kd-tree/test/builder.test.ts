import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { greatCircle, lp, periodic, withinGaps } from "@crcp/geometry";
import { PointSet } from "@crcp/geometry/internal";
import { createWorkload, seededRandom } from "@crcp/testing";
import { afterEach, describe, expect, test, vi } from "vitest";
// @ts-expect-error a script without types
import { assemble } from "../../joins/assembly/assemble.mjs";
import { KdTreeBuilder, LEAF_SIZE, MIXED } from "../src/internal.js";
import * as vectors from "../src/vector-builder.js";

afterEach(() => vi.restoreAllMocks());

test("the compiled bytes are those of the source", async () => {
  const path = (name) => fileURLToPath(new URL(name, import.meta.url));
  expect(readFileSync(path("../src/vector-bytes.ts"), "utf8").replaceAll("\r", "")).toBe(
    await assemble(path("../assembly")),
  );
});

function drawn(size, dims, draw) {
  const random = seededRandom(size);
  return {
    coords: Float64Array.from({ length: size * dims }, (_, at) => draw(random, at)),
    colors: Int32Array.from({ length: size }, () => +(random() < 0.05)),
    dims,
  };
}

const CASES = {
  "a few leaves": [createWorkload("uniform", 100)],
  "as many as the vector code takes": [createWorkload("uniform", 1 << 14)],
  clusters: [createWorkload("clusters", 40_000)],
  "a lattice": [createWorkload("lattice", 20_000)],
  "one axis": [createWorkload("uniform", 3000, { dims: 1 })],
  "an odd number of axes": [createWorkload("uniform", 20_000, { dims: 5 })],
  "the widest rows": [createWorkload("uniform", 2048, { dims: 16 }), periodic(lp(2), Array(16).fill(1))],
  "the globe with time": [createWorkload("uniform", 20_000, { dims: 3 }), greatCircle()],
  "a gap": [createWorkload("uniform", 5000, { dims: 3 }), withinGaps(lp(2), [Infinity, Infinity, 0.01])],
  "one heap": [drawn(20_000, 2, () => 7)],
  "three heaps": [drawn(5000, 2, (random, at) => (at % 2 === 0 ? Math.floor(3 * random() ** 4) : 0))],
  "lopsided scales": [drawn(1 << 14, 4, (random) => 2 ** (-300 * random()))],
  "neighboring doubles": [drawn(3000, 2, (random) => 1 + Number.EPSILON * Math.round(random()))],
};

/** What is wrong with a node and those under it. */
function faults(tree, node, depth) {
  const { stride } = tree.kernel;
  const [start, end, child] = [tree.start(node), tree.end(node), tree.child(node)];
  const box = [...Array(stride).fill(Infinity), ...Array(stride).fill(-Infinity)];
  for (let at = start * stride; at < end * stride; at++) {
    box[at % stride] = Math.min(box[at % stride], tree.rows[at]);
    box[stride + (at % stride)] = Math.max(box[stride + (at % stride)], tree.rows[at]);
  }
  const colors = new Set(tree.colors.subarray(start, end));
  const checks = {
    box: box.every((side, i) => side === tree.boxes[tree.box(node) + i]),
    color: tree.color(node) === (colors.size > 1 ? MIXED : tree.colors[start]),
    leastId: tree.leastId(node) === tree.ids.subarray(start, end).reduce((a, b) => Math.min(a, b)),
    depth: depth <= 4 * Math.log2(tree.size),
    children:
      child === 0
        ? end - start <= LEAF_SIZE
        : tree.start(child) === start &&
          tree.end(child) === tree.start(child + 1) &&
          tree.end(child + 1) === end,
  };
  const own = Object.keys(checks).flatMap((name) => (checks[name] ? [] : [`${name} of node ${node}`]));
  return child === 0
    ? own
    : [...own, ...faults(tree, child, depth + 1), ...faults(tree, child + 1, depth + 1)];
}

describe.each(["with", "without"])("%s WebAssembly", (mode) => {
  test.each(Object.keys(CASES))(
    "a tree of %s keeps each point, and has tight boxes and true marks",
    (name) => {
      if (mode === "without") vi.spyOn(vectors, "vectorBuilder").mockReturnValue(undefined);
      const build = vi.spyOn(vectors.VectorBuilder.prototype, "build");
      const points = PointSet.from(CASES[name][0], CASES[name][1] ?? lp(2));
      const { kernel, size, rows, colors } = points;
      const { stride } = kernel;
      for (const forRanges of [false, true]) {
        const tree = new KdTreeBuilder(kernel).buildFrom(points, size, forRanges);
        const ids = tree.ids.subarray(0, size);
        expect(ids.toSorted().every((id, i) => id === i)).toBe(true);
        expect(ids.every((id, i) => tree.colors[i] === colors[id])).toBe(true);
        const isKept = (value, at) => value === rows[ids[Math.floor(at / stride)] * stride + (at % stride)];
        expect(tree.rows.subarray(0, size * stride).every(isKept)).toBe(true);
        expect([tree.start(0), tree.end(0), ...faults(tree, 0, 0)]).toEqual([0, size]);
      }
      expect(build.mock.calls.length > 0).toBe(mode === "with" && stride > 1);
    },
  );
});
