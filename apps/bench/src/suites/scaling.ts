/** Ten times the points. Each size has a process of its own. */
import { createIndex } from "@crcp/engine";
import { createWorkload } from "@crcp/testing";
import { timeJob } from "../clock.js";
import { timeOver } from "../goals.js";
import { digester, PlainSearch } from "../jobs/digests.js";
import { inProcess, raceJob } from "../jobs/race.js";
import type { Result, Suite } from "../suite.js";
import { lazyIndex } from "./tables.js";

/** The smaller size is this share of the points. */
const SHARE = 0.3;
const STRIP = { min: [0, -Infinity], max: [1, Infinity] };

async function atSize(size: number, label: string): Promise<Result[]> {
  const data = createWorkload("uniform", size);
  const build = async (name: string, make: () => { byteLength: number }): Promise<Result> => {
    const { made, seconds } = await timeJob(() => make().byteLength);
    return { name: `${name}, ${label}`, kind: "build", size, seconds, bytes: made / size, peers: {} };
  };
  return [
    await build("the exact index", () => createIndex(data)),
    await build("a strip at ε = 0.1", () => {
      const index = createIndex(data, { structure: "strip", epsilon: 0.1 });
      index.prepare(STRIP);
      return index;
    }),
    await raceJob({
      name: `nearestForeign, ${label}`,
      size,
      own: inProcess(() => lazyIndex(data).nearestForeign(), digester(data)),
      exact: () => new PlainSearch(data).nearestDigest(),
    }),
  ];
}

export const scaling: Suite = {
  name: "scaling",
  title: "Ten times the points, on `uniform`",
  tasks: ({ points }) => [
    { title: "1×", run: () => atSize(Math.ceil(SHARE * points), "1×") },
    { title: "10×", run: () => atSize(10 * Math.ceil(SHARE * points), "10×") },
  ],
  goals: (named) =>
    ["the exact index", "a strip at ε = 0.1", "nearestForeign"].map((name) =>
      timeOver(`${name}: time`, { atMost: 13 }, named(`${name}, 10×`), () => named(`${name}, 1×`)),
    ),
};
