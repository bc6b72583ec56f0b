import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "./workspace.js";

const files = readdirSync(join(ROOT, "src")).flatMap((file) =>
  file === "index.ts" ? [] : join(ROOT, "src", file),
);
const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
// Names need no standard library, and loading it would take most of the time.
const options = {
  ...ts.parseJsonConfigFileContent(config, ts.sys, ROOT).options,
  noLib: true,
  lib: undefined,
  types: [],
};
const program = ts.createProgram(files, options);
const checker = program.getTypeChecker();

test.each(files.map((file) => [basename(file, ".ts"), file]))(
  "docs/api/%s.md names exactly the entry's exports (`npm run api` renews it)",
  (entry, file) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file) as ts.SourceFile) as ts.Symbol;
    const exported = checker.getExportsOfModule(module).map(({ name }) => name);
    const [own, borrowed = ""] = readFileSync(join(ROOT, "docs/api", `${entry}.md`), "utf8").split(
      "## Also exported",
    );
    const named = [
      ...own.matchAll(/^- `+ ?(?:class |interface |type )?(\w+)/gm),
      ...borrowed.matchAll(/`(\w+)`/g),
    ];
    expect(exported).not.toEqual([]);
    expect(new Set(named.map(([, name]) => name))).toEqual(new Set(exported));
  },
);

test("a name means one thing in all entries", () => {
  const meanings = new Map<string, Set<ts.Symbol>>();
  for (const file of files) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file) as ts.SourceFile) as ts.Symbol;
    for (const symbol of checker.getExportsOfModule(module)) {
      const meaning = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      meanings.set(symbol.name, (meanings.get(symbol.name) ?? new Set()).add(meaning));
    }
  }
  expect([...meanings].flatMap(([name, { size }]) => (size > 1 ? name : []))).toEqual([]);
});
