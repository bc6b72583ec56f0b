import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { crcp, folder, MAIN } from "./command.js";

const DOCS = new URL("../../../docs/", import.meta.url);
cpSync(new URL("recipes", DOCS), folder, { recursive: true });

/** The last digits of a distance on the globe depend on the order of operations. */
function rounded(text: string): string {
  return text.replace(/\d+\.\d{7,}/g, (number) => Number(number).toFixed(6));
}

test.each(readdirSync(folder).filter((name) => name.endsWith(".md")))(
  "the commands of %s print what it shows",
  (name) => {
    const blocks = [...readFileSync(join(folder, name), "utf8").matchAll(/```console\n(.*?)```/gs)];
    const steps = blocks.flatMap(([, block]) => block.split(/^\$ /m).slice(1));
    expect(steps.length).toBeGreaterThan(0);
    for (const step of steps) {
      const [command, ...shown] = step.split("\n");
      const script = `node=$0 main=$1; crcp() { "$node" "$main" "$@" 2>&1; }; ${command}`;
      const outcome = spawnSync("sh", ["-c", script, process.execPath, MAIN], {
        cwd: folder,
        encoding: "utf8",
      });
      expect([outcome.status, rounded(outcome.stdout)], command).toEqual([0, rounded(shown.join("\n"))]);
    }
  },
);

test("the manual of the command names every flag", () => {
  const manual = readFileSync(new URL("command.md", DOCS), "utf8");
  const help = ["query", "build", "info", "explore"]
    .map((command) => crcp(`${command} --help`).stdout)
    .join("");
  expect(
    [...new Set(help.match(/--[a-z-]+/g))].filter((flag) => !new RegExp(`${flag}(?![a-z-])`).test(manual)),
  ).toEqual([]);
});
