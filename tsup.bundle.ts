/**
 * The `crcp` package: every workspace package in one build, with the root's `dependencies` left outside.
 * Entries share chunks, so a class such as `CrcpError` exists once, whichever entry it comes from.
 */
import { readdirSync } from "node:fs";
import { defineConfig } from "tsup";
import { inlineAssets } from "./apps/explorer/build/inline.js";

const libraries = {
  index: "src/index.ts",
  threads: "packages/engine/src/threads/index.ts",
  ...Object.fromEntries(readdirSync("packages").map((name) => [name, `packages/${name}/src/index.ts`])),
};

export default defineConfig({
  entry: { ...libraries, worker: "packages/engine/src/threads/worker.ts", cli: "apps/cli/src/main.ts" },
  dts: { entry: libraries },
  format: "esm",
  clean: true,
  removeNodeProtocol: false,
  esbuildPlugins: [inlineAssets],
});
