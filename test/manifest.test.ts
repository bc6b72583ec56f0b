import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ENTRIES, manifestOf, PACKAGES, PUBLIC_PACKAGES, ROOT, withDependencies } from "./workspace.js";

test("crcp depends on exactly the outside libraries of what it bundles", () => {
  const bundled = [...PACKAGES.map((name) => `packages/${name}`), "apps/cli", "apps/explorer"];
  const outside = bundled
    .flatMap((folder) => Object.entries(manifestOf(ROOT, folder).dependencies ?? {}))
    .filter(([name]) => !name.startsWith("@crcp/") && !(`#${name}` in (manifestOf(ROOT).imports ?? {})));
  expect(new Set(Object.entries(manifestOf(ROOT).dependencies ?? {}))).toEqual(
    new Set(new Map(outside.map((entry) => [entry.join("@"), entry])).values()),
  );
});

test.each([".", ...PACKAGES.map((name) => `packages/${name}`)])(
  "%s has what a registry shows and checks",
  (folder) => {
    const manifest = manifestOf(ROOT, folder);
    const { version, engines } = manifestOf(ROOT);
    expect(manifest).toMatchObject({ version, engines, license: "MIT", description: expect.any(String) });
    expect(manifest.files).toContain("dist");
    expect(manifest).toHaveProperty("sideEffects");
    expect(Object.values((manifest.publishConfig ?? manifest).exports)[0]).toMatchObject({
      types: expect.stringMatching(/\.d\.ts$/),
    });
  },
);

test("crcp exports each entry, and every package is an entry or serves one", () => {
  const exported = [".", "./package.json", ...ENTRIES.map((name) => `./${name}`)];
  expect(Object.keys(manifestOf(ROOT).exports).sort()).toEqual(exported.sort());
  const reached = ENTRIES.filter((name) => PUBLIC_PACKAGES.includes(name)).flatMap(withDependencies);
  expect(new Set(reached)).toEqual(new Set(PACKAGES));
});

// Without a path, the bundle takes an entry from its package's `dist`, which a fresh clone does not have.
test("the bundle finds the source of every entry of every package", () => {
  const config = readFileSync(join(ROOT, "tsconfig.json"), "utf8");
  const entries = PACKAGES.flatMap((name) =>
    Object.keys(manifestOf(ROOT, "packages", name).exports)
      .filter((entry) => entry !== "." && entry !== "./internal")
      .map((entry) => `@crcp/${name}${entry.slice(1)}`),
  );
  expect(entries.filter((entry) => !config.includes(`"${entry}"`))).toEqual([]);
});
