/** Bundles what runs in the browser, from the sources of this app and of the packages. */
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

export interface Assets {
  readonly client: string;
  readonly worker: string;
  readonly style: string;
}

function compile(entry: string): string {
  return buildSync({
    entryPoints: [fileURLToPath(new URL(`../src/${entry}`, import.meta.url))],
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    conditions: ["@crcp/source"],
    write: false,
  }).outputFiles[0].text;
}

export function compileAssets(): Assets {
  return {
    client: compile("client/main.ts"),
    worker: compile("worker/main.ts"),
    style: compile("client/style.css"),
  };
}
