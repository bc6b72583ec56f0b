/**
 * Packs `crcp`, installs it in an empty project outside the checkout, and runs each example of the manual there.
 * The package is built without its declarations, which take long and which the packaging tests cover.
 */
import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { checkExample, examplesOf } from "./examples.js";
import { ENTRIES, manifestOf, ROOT, run, writeFiles } from "./workspace.js";

const pagesIn = (folder: string): string[] =>
  readdirSync(join(ROOT, folder)).flatMap((name) => (name.endsWith(".md") ? `${folder}/${name}` : []));
const pages = [
  "README.md",
  ...pagesIn("docs"),
  ...pagesIn("docs/recipes"),
  ...ENTRIES.map((name) => `packages/${name}/README.md`),
];
const examples = pages
  .filter((page) => existsSync(join(ROOT, page)))
  .flatMap((page) => examplesOf(join(ROOT, page)).map((example) => ({ page, ...example })));

let scratch: string;
const newFolder = (): string => mkdtempSync(join(scratch, "project", "example-"));

beforeAll(async () => {
  scratch = mkdtempSync(join(tmpdir(), "crcp-examples-"));
  const [source, project] = [join(scratch, "crcp"), join(scratch, "project")];
  // Without its scripts, packing does not build the package again.
  writeFiles(source, { "package.json": JSON.stringify({ ...manifestOf(ROOT), scripts: undefined }) });
  const bundle = ["--config", "tsup.bundle.ts", "--no-dts", "--out-dir", join(source, "dist")];
  await run(ROOT, "node", "node_modules/tsup/dist/cli-default.js", ...bundle);
  const tarball = join(source, (await run(source, "npm", "pack", "--silent")).trim());
  writeFiles(project, { "package.json": '{ "private": true, "type": "module" }' });
  await run(project, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", tarball);
});

afterAll(() => rmSync(scratch, { recursive: true }));

test("the README and the page on extending have examples", () => {
  expect(examples.map(({ page }) => page)).toEqual(
    expect.arrayContaining(["README.md", "docs/extending.md"]),
  );
});

test.each([
  ["prints something else", "console.log(1 + 1); // 3\n"],
  ["does not show its output", "console.log(2);\n"],
  ["never prints what it shows", "if (false) console.log(2); // 2\n"],
  ["fails a test of its own", 'import { test } from "node:test";\ntest("", () => Promise.reject());\n'],
  ["needs more than crcp", 'import "@crcp/geometry";\n'],
])("an example that %s is caught", async (_, code) => {
  await expect(checkExample(newFolder(), code)).rejects.toThrow();
});

for (const { page, line, code } of examples) {
  test.concurrent(`the example at ${page}:${line} prints what it shows`, async () => {
    const folder = newFolder();
    if (page.startsWith("docs/recipes/")) cpSync(join(ROOT, "docs/recipes"), folder, { recursive: true });
    // The packaging tests run these as they stand, with each package installed alone.
    await checkExample(folder, page.startsWith("packages/") ? code.replaceAll('"@crcp/', '"crcp/') : code);
  });
}
