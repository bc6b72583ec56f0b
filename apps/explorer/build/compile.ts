/** Bundles what runs in the browser, from the sources of this app and of the packages. */
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { packCoasts } from "./coasts.js";

export interface Assets {
  readonly script: string;
  readonly style: string;
  /** As JSON. */
  readonly coasts: string;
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
    script: compile("start.ts"),
    style: compile("client/style.css"),
    coasts: JSON.stringify(packCoasts()),
  };
}
