import { cpSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { crcp, folder, read, rounded, save } from "./command.js";

const DOCS = new URL("../../../docs/", import.meta.url);
cpSync(new URL("recipes", DOCS), folder, { recursive: true });
cpSync(new URL("../README.md", DOCS), `${folder}/README.md`);

/** Runs a line as a shell would, given only plain words, double quotes and a `>` at the end. Notes come first. */
async function type(line: string): Promise<{ status: number | null; shown: string }> {
  const [command, file] = line.split(" > ");
  const [program, ...words] = (command.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replaceAll('"', ""));
  if (program === "cat") return { status: 0, shown: read(words[0]) };
  expect(program).toBe("crcp");
  const { status, stdout, stderr } = await crcp(words);
  if (file) save(file, stdout);
  return { status, shown: file ? stderr : words[0] === "info" ? stdout + stderr : stderr + stdout };
}

test.each(readdirSync(folder).filter((name) => name.endsWith(".md") && read(name).includes("```console")))(
  "the commands of %s print what it shows",
  async (name) => {
    const blocks = [...read(name).matchAll(/```console\n(.*?)```/gs)];
    const steps = blocks.flatMap(([, block]) => block.split(/^\$ /m).slice(1));
    expect(steps.length).toBeGreaterThan(0);
    for (const step of steps) {
      const [line, ...wanted] = step.split("\n");
      const { status, shown } = await type(line);
      expect([status, rounded(shown)], line).toEqual([0, rounded(wanted.join("\n"))]);
    }
  },
);
