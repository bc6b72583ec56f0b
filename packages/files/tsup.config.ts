/** The explorer is no package of its own, so its built page and plots become part of this one. */
import { defineConfig } from "tsup";
import { plugins } from "../../tsup.config.js";

export default defineConfig({
  entry: ["src/index.ts", "src/internal.ts"],
  format: "esm",
  clean: true,
  plugins,
});
