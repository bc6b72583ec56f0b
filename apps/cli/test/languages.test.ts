/** Runs the recipe for R, where that is installed. CI has it, and sets CRCP_REQUIRE_LANGUAGES. */
import { chmodSync, cpSync, mkdirSync } from "node:fs";
import { expect, test } from "vitest";
import { folder, MAIN, read, save, shell } from "./command.js";

cpSync(new URL("../../../docs/recipes", import.meta.url), folder, { recursive: true });
mkdirSync("bin");
chmodSync(save("bin/crcp", `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n`), 0o755);

test("the recipe for R prints what it shows", ({ skip }) => {
  if (shell("Rscript -e 'library(nanoparquet)'").status !== 0 && !process.env.CRCP_REQUIRE_LANGUAGES) {
    console.warn("Skipped the recipe for R: R or its package nanoparquet is not installed.");
    skip();
  }
  const blocks = (kind: string): string =>
    [...read("r.md").matchAll(new RegExp(`^\`\`\`${kind}\n(.*?)^\`\`\``, "gms"))]
      .map(([, text]) => text)
      .join("");
  const { status, stdout, stderr } = shell(`PATH=$PWD/bin:$PATH Rscript ${save("script", blocks("r"))}`);
  const words = (text: string): string[] => text.trim().split(/\s+/);
  expect(status, stderr).toBe(0);
  expect(blocks("text")).not.toBe("");
  expect(words(stdout)).toEqual(words(blocks("text")));
});
