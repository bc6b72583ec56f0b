/** Whole jobs with random mixes of options, against the manual's rules written out plainly. */
import { expect, test } from "vitest";
import { count, nearest, query } from "../src/index.js";

const TRIALS = 50;
const KINDS = ["red", "green", "blue"];

/** Each condition as it is typed, and what it means. */
const CONDITIONS = [
  [["level=3.."], (p) => p.level >= 3],
  [["level=..4"], (p) => p.level <= 4],
  [["tag=ab"], (p) => p.tag === "ab"],
  [["tag!=cd"], (p) => p.tag !== "cd"],
  [["tag~a*"], (p) => p.tag.startsWith("a")],
  [["tag=ax", "tag=cd"], (p) => p.tag !== "ab"],
  [["kind!=red", "level=1..5"], (p) => p.kind !== "red" && p.level >= 1 && p.level <= 5],
] as const;

/** Small whole numbers give ties and duplicates. Each table has every label. */
function draw(seed: number) {
  let state = seed * 7919 + 1;
  const below = (n) => {
    state = (state * 48271) % 2147483647;
    return Math.floor((state / 2147483647) * n);
  };
  const pick = (list) => list[below(list.length)];
  const maybe = (percent, make) => (below(100) < percent ? make() : undefined);
  const table = (size) =>
    Array.from({ length: size }, (_, i) => ({
      row: i + 1,
      x: 1 + below(9),
      y: 1 + below(9),
      kind: i < 3 ? KINDS[i] : pick(KINDS),
      site: i < 2 ? "pq"[i] : pick("pq"),
      tag: i < 3 ? ["ab", "ax", "cd"][i] : pick(["ab", "ax", "cd"]),
      level: below(7),
    }));
  const box = () => {
    const [x, y] = [below(5), below(5)];
    return [x, y, x + 2 + below(6), y + 2 + below(6)];
  };
  const rows = table(pick([6, 25, 45]));
  const others = maybe(25, () => table(pick([4, 20])));
  const [whereA, whereB] = [0, 1].map(() => maybe(40, () => pick(CONDITIONS)));
  const bounds = maybe(30, box);
  const regions = maybe(30, () => [box(), box()]);
  const options = {
    coords: "x,y",
    color: "kind",
    against: others && csvOf(others),
    by: maybe(30, () => "site"),
    whereA: whereA?.[0],
    whereB: whereB?.[0],
    sameColor: others ? undefined : maybe(30, () => true),
    minDistance: maybe(25, () => pick([0.5, 1])),
    metric: maybe(25, () => "l1"),
    box: bounds,
    regions: regions && Buffer.from(["xmin,ymin,xmax,ymax", ...regions].join("\n")),
  };
  const holds = (sides, p) =>
    !sides || (sides[0] <= p.x && p.x <= sides[2] && sides[1] <= p.y && p.y <= sides[3]);
  const ranges = (regions ?? [undefined]).map((sides) => (p) => holds(sides, p) && holds(bounds, p));
  const distanceOf = (p, q) =>
    options.metric
      ? Math.abs(p.x - q.x) + Math.abs(p.y - q.y)
      : Math.sqrt((p.x - q.x) ** 2 + (p.y - q.y) ** 2);
  return {
    rows,
    others,
    options,
    ranges,
    maybe,
    pick,
    distanceOf,
    isA: whereA?.[1] ?? (() => true),
    isB: whereB?.[1] ?? (() => true),
    together: (p, q) =>
      p !== q && (!options.by || p.site === q.site) && distanceOf(p, q) >= (options.minDistance ?? 0),
  };
}

function csvOf(rows): Buffer {
  const lines = rows.map(({ row, ...cells }) => [...Object.values(cells), row].join());
  return Buffer.from(["x,y,kind,site,tag,level,serial", ...lines].join("\n"));
}

async function answer(job, rows, options) {
  const { table } = await job(csvOf(rows), options);
  return JSON.parse(JSON.stringify(table.toArray(), (_, x) => (typeof x === "bigint" ? Number(x) : x)));
}

/** Runs every seed, and names those whose answers differ. */
async function compare(trial): Promise<void> {
  for (let seed = 1; seed <= TRIALS; seed++) {
    const { job, rows, options, wanted, read } = trial(draw(seed));
    const shown = JSON.stringify(options, (name, x) => (x?.type === "Buffer" ? name : x));
    const got = await answer(job, rows, options).then(read, (error) => error.message);
    expect.soft(got, `seed ${seed}: ${shown}`).toEqual(wanted);
  }
}

/** The rows of `nearest` and `count`, each with the points that may be its neighbors. */
function neighborhoods({ rows, others, ranges, isA, isB, together }, { inside }) {
  return rows.flatMap((p) => {
    const range = ranges.find((holds) => holds(p));
    if (!range || !isA(p)) return [];
    return [[p, (others ?? rows).filter((q) => isB(q) && together(p, q) && (!inside || range(q)))]];
  });
}

test("query", () =>
  compare(({ rows, others, options: common, ranges, maybe, pick, distanceOf, isA, isB, together }) => {
    const between = maybe(25, () => [pick(KINDS), pick(KINDS)]);
    const and = between && maybe(60, () => [pick(KINDS)]);
    const options = {
      ...common,
      between,
      and,
      top: maybe(60, () => pick([3, Infinity])),
      maxDistance: maybe(35, () => pick([1, 3, 5])),
    };
    const inOrder = (p, q) =>
      isA(p) && isB(q) && (between?.includes(p.kind) ?? true) && (and?.includes(q.kind) ?? true);
    const isOrdered = others || options.whereA || options.whereB;
    const pairs = rows
      .flatMap((p) => (others ?? rows).map((q) => [p, q]))
      .filter(([p, q]) => together(p, q) && distanceOf(p, q) <= (options.maxDistance ?? Infinity))
      .filter(([p, q]) =>
        others
          ? inOrder(p, q)
          : p.row < q.row && (options.sameColor || p.kind !== q.kind) && (inOrder(p, q) || inOrder(q, p)),
      )
      .sort(([p, q], [r, s]) => distanceOf(p, q) - distanceOf(r, s));
    const wanted = (options.by ? [..."pq"] : [undefined]).flatMap((site) =>
      ranges.flatMap((holds, i) =>
        pairs
          .filter(([p, q]) => holds(p) && holds(q) && (!site || p.site === site))
          .slice(0, options.top ?? 1)
          .map(([p, q]) => (isOrdered && !inOrder(p, q) ? [q, p] : [p, q]))
          .map(([p, q]) => `${site} ${i + 1}: ${p.row} ${q.row} ${distanceOf(p, q)}`),
      ),
    );
    const read = (results) =>
      results
        .filter((r) => r.distance !== null)
        .map((r) => `${r.group} ${r.box}: ${r.a_row} ${r.b_row} ${r.distance}`);
    return { job: query, rows, options, wanted, read };
  }));

test("nearest", () =>
  compare((drawn) => {
    const { rows, others, maybe, pick, distanceOf } = drawn;
    const hasRange = drawn.options.box || drawn.options.regions;
    const options = {
      ...drawn.options,
      to: maybe(30, () => [pick(KINDS), pick(KINDS)]),
      k: maybe(50, () => pick([2, 4])),
      maxDistance: maybe(35, () => pick([1, 3, 5])),
      inside: hasRange && maybe(50, () => true),
    };
    const ranks = Array.from({ length: options.k ?? 1 }, (_, rank) => rank);
    const wanted = neighborhoods(drawn, options).map(([p, candidates]) => {
      const found = candidates
        .filter((q) => options.to?.includes(q.kind) ?? (others || options.sameColor || p.kind !== q.kind))
        .filter((q) => distanceOf(p, q) <= (options.maxDistance ?? Infinity))
        .sort((q, r) => distanceOf(p, q) - distanceOf(p, r));
      return `${p.row}: ${ranks.map((rank) => found[rank] && [found[rank].row, distanceOf(p, found[rank])])}`;
    });
    const cellsOf = (r, end) =>
      r[`nearest_row${end}`] && [r[`nearest_row${end}`], r[`nearest_distance${end}`]];
    const read = (results) =>
      results.map((r) => `${r.serial}: ${ranks.map((rank) => cellsOf(r, rank ? `_${rank + 1}` : ""))}`);
    return { job: nearest, rows, options, wanted, read };
  }));

test("count", () =>
  compare((drawn) => {
    const { rows, maybe, pick, distanceOf } = drawn;
    const hasRange = drawn.options.box || drawn.options.regions;
    const options = {
      ...drawn.options,
      within: pick([[2], [5, 1]]),
      to: maybe(30, () => [pick(KINDS)]),
      inside: hasRange && maybe(50, () => true),
    };
    const columns = options.within.flatMap((radius) => (options.to ?? KINDS).map((kind) => [radius, kind]));
    const wanted = neighborhoods(drawn, options).map(
      ([p, near]) =>
        `${p.row}: ${columns.map(([radius, kind]) => near.filter((q) => q.kind === kind && distanceOf(p, q) <= radius).length)}`,
    );
    // A color that no neighbor may have needs no column.
    const read = (results) =>
      results.map(
        (r) =>
          `${r.serial}: ${columns.map(([radius, kind]) => (`count_${radius}_${kind}` in r ? r[`count_${radius}_${kind}`] : 0))}`,
      );
    return { job: count, rows, options, wanted, read };
  }));
