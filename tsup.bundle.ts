/**
 * The `crcp` package: every workspace package in one build, with the root's `dependencies` left outside.
 * Entries share chunks, so a class such as `CrcpError` exists once, whichever entry it comes from.
 */
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { defineConfig } from "tsup";
import { inlineAssets } from "./apps/explorer/build/inline.js";
import { builtIn, copyParquetWasm, plugins } from "./tsup.config.js";

// Entries in one folder share one TypeScript program, which builds their declarations far sooner.
const libraries = Object.fromEntries(
  readdirSync("src").map((file) => [basename(file, ".ts"), `src/${file}`]),
);

export default defineConfig(({ outDir = "dist" }) => ({
  entry: { ...libraries, worker: "packages/engine/src/threads/worker.ts", cli: "apps/cli/src/main.ts" },
  dts: { entry: libraries },
  format: "esm",
  clean: true,
  removeNodeProtocol: false,
  plugins,
  esbuildPlugins: [builtIn, inlineAssets],
  onSuccess: async () => copyParquetWasm("packages/columnar", outDir),
}));
