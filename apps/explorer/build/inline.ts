/** Puts the page's assets into a bundle as strings, so that it needs neither esbuild nor a file beside it. */
import type { Plugin } from "esbuild";
import { compileAssets } from "./compile.js";

export const inlineAssets: Plugin = {
  name: "inline-explorer-assets",
  setup(build): void {
    build.onLoad({ filter: /explorer[\\/]src[\\/]assets\.ts$/ }, () => ({
      contents: `export const assets = ${JSON.stringify(compileAssets())};`,
    }));
  },
};
