/** Options as Python spells them, and which of them each call takes. */
import { END_OPTIONS, INDEX_OPTIONS, MEASURE_OPTIONS, without } from "@crcp/dataset/internal";
import { COUNT_JOB, ENCOUNTERS_JOB, NEAREST_JOB, QUERY_JOB } from "@crcp/files/internal";
import type { Schema, Spelling } from "@crcp/geometry/internal";

const only = (...names: string[]): Schema =>
  Object.fromEntries(names.map((name) => [name, QUERY_JOB.schema[name]]));
const QUIET: Schema = {
  quiet: { kind: "boolean", help: "show no progress, and log only the defaults that change the answer" },
};
/** The answer is a table in memory. */
const inMemory = ({ schema }: { schema: Schema }): Schema => ({
  ...without(schema, "output", "format", "plot"),
  ...QUIET,
});

export const KEYWORDS = {
  query: inMemory(QUERY_JOB),
  nearest: inMemory(NEAREST_JOB),
  count: inMemory(COUNT_JOB),
  encounters: inMemory(ENCOUNTERS_JOB),
  Index: {
    ...only(
      "coords",
      "color",
      "id",
      "where",
      "geometry",
      "layer",
      "centroids",
      "strict",
      "keepFlagged",
      "dateOrder",
      "threads",
      "onProgress",
    ),
    ...MEASURE_OPTIONS,
    ...INDEX_OPTIONS,
    by: { kind: "text", choices: ["none"], help: "none pools images and time points" },
    ...QUIET,
  },
  closest: {
    ...END_OPTIONS,
    ...only("ordered", "sameColor", "maxDistance", "minDistance"),
  },
} satisfies Record<string, Schema>;

export function keywordOf(option: string): string {
  return option === "and" ? "and_" : option.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

function literal(value: unknown): string {
  if (typeof value === "boolean") return value ? "True" : "False";
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  return value === Infinity ? '"all"' : JSON.stringify(value);
}

export const inPython: Spelling = ({ option, value }) =>
  value === undefined ? `\`${keywordOf(option)}\`` : `\`${keywordOf(option)}=${literal(value)}\``;

/** The keywords of a call under the library's names. Unknown ones stay, for its check to refuse. */
export function optionsOf(keywords: object, call: keyof typeof KEYWORDS): Record<string, unknown> {
  const names = new Map(Object.keys(KEYWORDS[call]).map((name) => [keywordOf(name), name]));
  return Object.fromEntries(
    Object.entries(keywords).map(([keyword, value]) => [names.get(keyword) ?? keyword, value]),
  );
}
