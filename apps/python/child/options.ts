/** Writes the keywords of each call, with their types and help, as a Python module. The build runs it. */
import { writeFileSync } from "node:fs";
import type { OptionSpec, Schema } from "@crcp/geometry/internal";
import { KEYWORDS, keywordOf } from "./keywords.js";

const HINTS: Record<OptionSpec["kind"], string> = {
  boolean: "bool",
  number: "float",
  count: 'int | Literal["all"]',
  bytes: "int | str",
  text: "str | float | timedelta",
  list: "Iterable[Any]",
  function: "Any",
  other: "Any",
};

function hintOf({ kind, choices, repeat, placeholder = "" }: OptionSpec): string {
  if (placeholder === "FILE") return "Any";
  const one = choices
    ? `Literal${JSON.stringify(choices)}`
    : /^(COLUMN|NAME)$/.test(placeholder) && kind === "text"
      ? "str"
      : HINTS[kind];
  return `${repeat && one !== "Any" ? `${one} | Iterable[${one}]` : one}${one === "Any" ? "" : " | None"}`;
}

function helpOf({ help, negated, placeholder }: OptionSpec): string {
  const form = placeholder === "FILE" ? "A table or a path" : placeholder;
  return [form, help, negated && `False: ${negated}`].filter(Boolean).join(": ");
}

const classes = Object.entries<Schema>(KEYWORDS).map(([call, schema]) => {
  const name = `${call[0].toUpperCase()}${call.slice(1)}Options`;
  const keywords = Object.entries(schema)
    .filter(([, spec]) => spec.help ?? spec.negated)
    .map(([option, spec]) => [keywordOf(option), hintOf(spec), helpOf(spec)]);
  return [
    `class ${name}(TypedDict, total=False):`,
    ...keywords.map(([keyword, hint]) => `    ${keyword}: ${hint}`),
    `\n\nHELP["${name}"] = ${JSON.stringify(keywords, null, 4)}\n\n`,
  ].join("\n");
});

writeFileSync(
  process.argv[2],
  `"""Written by the build, from the schemas of the options."""

from collections.abc import Iterable
from datetime import timedelta
from typing import Any, Literal, TypedDict

HELP: dict[str, list[list[str]]] = {}


${classes.join("\n")}`,
);
