import { readPoints } from "@crcp/io";
import { openStudy } from "../src/internal.js";

export const read = (text, options = {}) => readPoints(Buffer.from(text), options);

export function csv(records) {
  return [Object.keys(records[0]), ...records.map(Object.values)].map((cells) => cells.join(",")).join("\n");
}

/** Whole numbers below a count, from a seed. */
export function randomInts(seed) {
  let state = seed;
  return (count) => {
    state = (state * 48271) % 2147483647;
    return state % count;
  };
}

/** Points on a small grid, full of ties and duplicates, with columns that are independent of their color. */
export function scatter(seed, size, colors) {
  const random = randomInts(seed);
  return Array.from({ length: size }, (_, i) => ({
    x: random(12),
    y: random(12),
    label: `c${i % colors}`,
    kind: "pqr"[random(3)],
    part: "uvwx"[random(4)],
    level: random(10),
  }));
}

export const COLUMNS = { color: "label", keep: ["kind", "part"], keepValues: ["level"] };

export const apart = (p, q) => Math.sqrt((p.x - q.x) ** 2 + (p.y - q.y) ** 2);

/** Opens texts by name as the command opens files. `said` has each notice as its level and its text. */
export async function open(texts, options = {}, question = "pairs") {
  const input = ([name, text]) => ({
    name,
    key: text,
    columns: async () => text.split("\n")[0].split(","),
    read: (how) => read(text, how),
  });
  const { against, ...files } = texts;
  const said: string[] = [];
  const opened = await openStudy(Object.entries(files).map(input), options, {
    question,
    against: against && input(["against", against]),
    onNotice: ({ level, text }) => said.push(`${level}: ${text}`),
  });
  return { ...opened, said };
}
