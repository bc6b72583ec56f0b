import { createWorkload, seededRandom } from "@crcp/testing";
import { describe, expect, test } from "vitest";
import * as crcp from "../src/index.js";
import { createIndex, customNorm, loadIndex, SavedIndexError } from "../src/index.js";
import { flat, KINDS, sample } from "./support.js";

describe.each(KINDS)("a saved %s index", (structure, dims, shape) => {
  const { points, boxes } = sample(dims, shape);
  const index = createIndex(points, { structure, epsilon: 0.1 });

  test("can build what was not saved, and gives the same pairs", () => {
    const loaded = loadIndex(index.toBuffer());
    expect(loaded.closestPairBatch(flat(boxes))).toEqual(index.closestPairBatch(flat(boxes)));
    const again = loadIndex(index.toBuffer());
    expect([again.byteLength, again.structure, again.epsilon]).toEqual([index.byteLength, structure, 0.1]);
    expect(again.closestPairBatch(flat(boxes))).toEqual(index.closestPairBatch(flat(boxes)));
  });
});

const small = { coords: [0, 0, 3, 4, 0, 4, 9, 9], colors: ["1", 1, "\u{1F40B}\ud800", "1"] };

test("keeps the metric, the labels and the attachments", () => {
  const metric = crcp.withinGaps(crcp.combine([[2, crcp.weighted(crcp.lp(Infinity), [1, 0.5])]]), [
    Infinity,
    4,
  ]);
  const attachments = {
    meta: { axes: ["x", "é"] },
    arrays: { odd: Uint8Array.of(9, 1, 2, 3).subarray(1), rows: Int32Array.of(7) },
  };
  const loaded = loadIndex(createIndex(small, { metric }).toBuffer(attachments));
  expect([loaded.metric, loaded.colors, loaded.attachments]).toEqual([
    metric,
    small.colors.slice(0, 3),
    attachments,
  ]);
  expect(loadIndex(loaded.toBuffer()).attachments).toEqual(attachments);
});

test("looks into the buffer without copying, whatever kind it is", () => {
  const bytes = createIndex(small).toBuffer({ arrays: { rows: Int32Array.of(7) } });
  expect(loadIndex(bytes).attachments.arrays.rows.buffer).toBe(bytes.buffer);
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  const unaligned = Uint8Array.of(0, ...bytes).subarray(1);
  for (const source of [bytes.buffer, shared, unaligned])
    expect(loadIndex(source).closestPair()?.distance).toBe(3);
});

test("needs a custom norm again, and the same one", () => {
  const norm = (scale) => customNorm(([x, y]) => x + scale * y);
  const bytes = createIndex(small, { metric: norm(1) }).toBuffer();
  expect(() => loadIndex(bytes)).toThrow(/pass the metric in again/);
  expect(() => loadIndex(bytes, { metric: norm(2) })).toThrow(/not the one/);
  expect(() => loadIndex(bytes, { metric: crcp.lp(1) })).toThrow(/saved with the metric/);
  expect(loadIndex(bytes, { metric: norm(1) }).closestPair()?.distance).toBe(3);
});

test("refuses to save sectors", () => {
  const index = createIndex(small, { structure: "rectangle", epsilon: 1, anchoredMethod: "sectors" });
  expect(() => index.toBuffer()).toThrow(crcp.UnsupportedError);
});

describe("a bad file", () => {
  const bytes = createIndex(createWorkload("uniform", 100)).toBuffer();

  test.each([
    ["foreign", new TextEncoder().encode("x,y,color\n1,2,red\n"), /not a saved crcp index/],
    ["empty", new Uint8Array(), /not a saved crcp index/],
    ["cut", bytes.slice(0, -8), /cut short/],
    ["cut in its header", bytes.slice(0, 12), /cut short/],
    ["lengthened", Uint8Array.of(...bytes, 0), /altered/],
    ["altered", bytes.with(999, bytes[999] ^ 1), /checksum/],
    ["newer", bytes.with(8, 3), /version 3, newer/],
    ["no buffer", "index.crcp", /takes a buffer/],
  ])("is refused by name: %s", (_, source, message) => {
    expect(() => loadIndex(source as never)).toThrow(SavedIndexError);
    expect(() => loadIndex(source as never)).toThrow(message);
  });

  test("is refused whichever byte changes", () => {
    const random = seededRandom(1);
    for (let at = 0; at < bytes.length; at++) {
      expect(() => loadIndex(bytes.with(at, bytes[at] ^ (1 + Math.floor(random() * 255))))).toThrow(
        SavedIndexError,
      );
    }
  });

  test("is refused after random cuts, insertions and moved blocks", () => {
    const random = seededRandom(2);
    const place = () => Math.floor(random() * bytes.length);
    for (let round = 0; round < 2000; round++) {
      const [from, to] = [place(), place()];
      const changed = [
        () => bytes.slice(0, from),
        () => Buffer.concat([bytes.subarray(0, from), bytes.subarray(to)]),
        () => bytes.slice().copyWithin(from, to, to + 64),
      ][round % 3]();
      if (Buffer.compare(changed, bytes) !== 0) expect(() => loadIndex(changed)).toThrow(SavedIndexError);
    }
  });
});

test("a box may have fields of its own", () => {
  const points = { coords: [0, 0, 3, 4, 0, 4], colors: ["red", "blue", "red"] };
  const box = { min: [0, 0], max: [5, 5], meets: ["another box"] };
  const index = loadIndex(createIndex(points).toBuffer());
  index.prepare(box);
  expect(index.closestPair(box)).toEqual({ a: 1, b: 2, distance: 3 });
});
