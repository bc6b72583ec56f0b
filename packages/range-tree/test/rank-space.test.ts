import { seededRandom } from "@crcp/testing";
import { expect, test } from "vitest";
import { canonicalPieces, rankSort } from "../src/index.js";
import { RankAxis, rankValues } from "../src/internal.js";

const random = seededRandom(1);
const LISTS = {
  none: [],
  equal: Array(100).fill(3),
  "signs and zeros": [0, -0, 1, -1, -0, 5e-324, -5e-324, Infinity, -Infinity, 0],
  "all scales": Array.from({ length: 3000 }, () => (random() - 0.5) * 10 ** (random() * 200 - 100)),
  "last bits only": Array.from(
    { length: 3000 },
    () => (random() < 0.5 ? -1 : 1) * (1 + Math.floor(random() * 999) * 2 ** -52),
  ),
};

test.each(Object.entries(LISTS))("rankSort is a stable sort: %s", (_, values) => {
  expect([...rankSort(values)]).toEqual([...values.keys()].sort((a, b) => values[a] - values[b] || a - b));
});

test.each(Object.entries(LISTS))(
  "a closed range of coordinates takes all of a tie or none: %s",
  (_, list) => {
    const values = list.filter(Number.isFinite);
    const axis = new RankAxis(rankValues(values));
    for (const x of [-Infinity, Infinity, 0.5, ...values.slice(0, 200)]) {
      expect([axis.start(x), axis.end(x)]).toEqual([
        values.filter((v) => v < x).length,
        values.filter((v) => v <= x).length,
      ]);
    }
  },
);

test("canonical pieces tile a range with few whole nodes and at most two part buckets", () => {
  for (let round = 0; round < 500; round++) {
    const [start, end] = [random(), random()].map((t) => Math.floor(t * 5000)).sort((a, b) => a - b);
    const pieces = canonicalPieces(start, end, 3);
    expect([start, ...pieces.map(([, to]) => to)]).toEqual([...pieces.map(([from]) => from), end]);
    expect(pieces.length).toBeLessThanOrEqual(2 * Math.log2(5000 / 8) + 2);
    for (const [i, [from, to]] of pieces.entries()) {
      if (to - from >= 8) expect([from % (to - from), Math.log2(to - from) % 1]).toEqual([0, 0]);
      else expect([from >> 3, i === 0 || i === pieces.length - 1]).toEqual([(to - 1) >> 3, true]);
    }
  }
});
