/** Files that released versions wrote. Their boxes are chosen to get past the lists and into every part. */
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { checkAnswer, queryBoxes } from "@crcp/testing";
import { describe, expect, test } from "vitest";
import { createIndex, loadIndex } from "../src/index.js";
import { KINDS } from "./support.js";

const RECTANGLES = ["small", "medium", "large", "thin", "span", "decoy", "slant"];
const northeast = ({ min }) => ({ min, max: min.map(() => Infinity) });

const VERSION_1 = [
  ...KINDS.map(([name, , shape]) => ({ name, shapes: [shape] })),
  { name: "strip-wavelets", shapes: ["strip"] },
  { name: "slab-globe", shapes: ["strip"] },
  { name: "deep-exact", shapes: [...RECTANGLES, "strip", "quadrant"] },
  { name: "deep-exact-globe", shapes: RECTANGLES },
  { name: "deep-exact-ties", shapes: RECTANGLES },
  { name: "deep-auto", shapes: [...RECTANGLES, "strip"] },
  { name: "deep-rectangle", shapes: RECTANGLES },
  { name: "deep-dominance", shapes: ["medium", "large", "span"], reshape: northeast },
  { name: "deep-strip-ties", shapes: ["strip", "window"] },
  { name: "deep-quadrant-globe", shapes: ["quadrant"] },
];

const VERSION_2 = [
  { name: "exact", shapes: RECTANGLES },
  { name: "exact-windows", shapes: ["small", "medium", "thin", "window"] },
  { name: "exact-cell", shapes: ["medium", "large"] },
  { name: "exact-globe", shapes: RECTANGLES },
  { name: "rectangle", shapes: RECTANGLES },
  { name: "auto", shapes: RECTANGLES },
  { name: "strip-wspd", shapes: ["strip"] },
];

const FILES = [VERSION_1, VERSION_2].flatMap((files, i) =>
  files.map((file) => ({ ...file, version: i + 1 })),
);

function open(version, name) {
  const bytes = new Uint8Array(
    gunzipSync(readFileSync(new URL(`fixtures/v${version}/${name}.crcp.gz`, import.meta.url))),
  );
  const original = bytes.slice();
  const index = loadIndex(bytes);
  const stored = Array.from({ length: index.size }, (_, i) => index.point(i));
  const points = {
    coords: stored.flatMap((p) => p.coords),
    colors: stored.map((p) => p.color),
    dims: index.dims,
  };
  return { index, points, untouched: () => Buffer.compare(bytes, original) === 0 };
}

describe.each(FILES)(
  "the version $version file $name",
  ({ version, name, shapes, reshape = (box) => box }) => {
    test("opens whole, answers rightly without building more, and is never written to", () => {
      const { index, points, untouched } = open(version, name);
      const { byteLength, metric, epsilon } = index;
      const fresh = createIndex(points, { metric, structure: "adaptive" });
      for (const shape of shapes) {
        for (const [i, box] of queryBoxes(points, shape, 100).map(reshape).entries()) {
          const answer = index.closestPair(box);
          // Brute force vouches for the first few boxes, and a new exact index for all.
          if (i < 2) checkAnswer(points, box, answer, { metric, epsilon });
          checkAnswer(points, box, answer, {
            metric,
            epsilon,
            optimum: fresh.closestPair(box)?.distance ?? Infinity,
          });
        }
      }
      // An exact index may add an order or a slab that its queries have paid for.
      if (!name.includes("exact")) expect(index.byteLength).toBe(byteLength);
      expect(index.attachments).toEqual({ meta: { name }, arrays: { bytes: Uint8Array.of(1, 2, 3) } });
      expect(untouched()).toBe(true);
    });

    if (!name.includes("exact")) return;
    test("answers the questions that came after it", () => {
      const { index, points } = open(version, name);
      const plain = createIndex(points, { metric: index.metric, structure: "brute-force" });
      for (const box of queryBoxes(points, "medium", 5)) {
        const positions = plain.pointsIn(box);
        expect(index.pointsIn(box).sort()).toEqual(positions);
        for (const position of positions.subarray(0, 3)) {
          const [nearest] = index.nearestTo(plain.point(position).coords);
          expect(nearest).toEqual(plain.nearestTo(plain.point(position).coords)[0]);
        }
      }
    });
  },
);
