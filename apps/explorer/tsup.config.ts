import { defineConfig } from "tsup";
import { inlineAssets } from "./build/inline.js";

export default defineConfig({
  entry: ["src/index.ts", "src/plot/index.ts"],
  format: "esm",
  clean: true,
  esbuildPlugins: [inlineAssets],
});
