import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { manifestOf, PACKAGES, ROOT } from "./workspace.js";

test("crcp depends on exactly the outside libraries of what it bundles", () => {
  const bundled = [...PACKAGES.map((name) => `packages/${name}`), "apps/cli", "apps/explorer"];
  const outside = bundled
    .flatMap((folder) => Object.entries(manifestOf(ROOT, folder).dependencies ?? {}))
    .filter(([name]) => !name.startsWith("@crcp/"));
  expect(new Set(Object.entries(manifestOf(ROOT).dependencies ?? {}))).toEqual(
    new Set(new Map(outside.map((entry) => [entry.join("@"), entry])).values()),
  );
});

test("crcp has an entry for each package", () => {
  const entries = [".", "./package.json", "./threads", ...PACKAGES.map((name) => `./${name}`)];
  expect(Object.keys(manifestOf(ROOT).exports).sort()).toEqual(entries.sort());
  const sources = ["index", "threads", ...PACKAGES].map((name) => `${name}.ts`);
  expect(readdirSync(join(ROOT, "src")).sort()).toEqual(sources.sort());
});
