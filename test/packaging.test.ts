/**
 * Installs what we would publish into empty projects, and uses it there.
 * Everything is built in a copy of the working tree, so the `dist` folders of the checkout are left alone.
 */
import { cpSync, existsSync, lstatSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { checkExample, examplesOf } from "./examples.js";
import {
  ENTRIES,
  manifestOf,
  PACKAGES,
  PUBLIC_PACKAGES,
  ROOT,
  run,
  withDependencies,
  writeFiles,
} from "./workspace.js";

const SKIPPED = "The packaging tests take minutes and run only under CI: CI=1 npx vitest run test/packaging";
if (!process.env.CI) process.stderr.write(`${SKIPPED}\n`);

const POINTS = '{ coords: [0, 0, 3, 4, 0, 4], colors: ["red", "blue", "red"] }';
const MAIN_JOB = `console.log(JSON.stringify(createIndex(${POINTS}).closestPair({ min: [0, 0], max: [5, 5] })));`;
const TYPED = `import { createIndex, lp, type Pair } from "crcp";
import * as io from "crcp/io";
import { defineStructure } from "crcp/core";
import { indexDataset } from "crcp/dataset";
import { nearest } from "crcp/files";
import { DirectSearch } from "crcp/kd-tree";
import { indexTracks } from "crcp/tracks";
import { prepareAsync } from "crcp/threads";
const index = createIndex(${POINTS}, { metric: lp(1) });
export const pair: Pair | undefined = index.closestPair();
export const blob = new Blob([index.toBuffer()]);
export const others = [io, nearest, defineStructure, indexDataset, DirectSearch, indexTracks, prepareAsync(index, "all")];
// @ts-expect-error The types are real, not \`any\`.
index.closestPair({ min: "low" });`;

const USER_FILES = {
  "points.csv": "x,y,kind\n0,0,red\n3,4,blue\n0,4,red\n",
  "main.mjs": `import { createIndex } from "crcp"; ${MAIN_JOB}`,
  "main.cjs": `const { createIndex } = require("crcp"); ${MAIN_JOB}`,
  "typed.mts": TYPED,
  "typed.cts": TYPED,
};
const QUERY = ["points.csv", "--coords", "x,y", "--color", "kind"];

let scratch: string;
let copy: string;

const pnpm = (...args: string[]): Promise<string> =>
  run(copy, "npx", "-y", manifestOf(ROOT).packageManager, ...args);
const crcp = (project: string, ...args: string[]): Promise<string> =>
  run(project, join(project, "node_modules/.bin/crcp"), ...args);
const evaluate = (project: string, code: string): Promise<string> =>
  run(project, "node", "--input-type=module", "--eval", code);

/** A repository whose one commit holds the working tree, changes not yet committed included. */
async function copyWorkingTree(): Promise<void> {
  const files = await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0")) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(copy, file));
  }
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  await run(copy, "git", "init", "--initial-branch=main");
  await run(copy, "git", "add", ".");
  await run(copy, "git", ...settings.flatMap((setting) => ["-c", setting]), "commit", "-m", "Copy");
}

async function projectWith(...specs: string[]): Promise<string> {
  const project = mkdtempSync(join(scratch, "project-"));
  writeFiles(project, { "package.json": '{ "private": true }', ...USER_FILES });
  await run(project, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...specs);
  return project;
}

/** Both tools exit with an error on any finding. The packages are ES modules only, which Node can also require. */
async function lint(tarball: string): Promise<void> {
  const tool = (name: string): string => join(ROOT, "node_modules/.bin", name);
  await run(ROOT, tool("publint"), "run", tarball, "--strict");
  await run(ROOT, tool("attw"), tarball, "--profile", "esm-only", "--no-definitely-typed");
}

async function expectMainJob(project: string): Promise<void> {
  for (const file of ["main.mjs", "main.cjs"]) {
    expect(JSON.parse(await run(project, "node", file))).toEqual({ a: 1, b: 2, distance: 3 });
  }
  const answer = JSON.parse(await crcp(project, "query", ...QUERY, "--format", "json"));
  expect(answer).toMatchObject({ distance: 3, a: { row: 2 }, b: { row: 3 } });
}

/** Bundling for a browser fails on any import of Node's. Gives the files that were bundled, and the code. */
async function browserBundle(
  project: string,
  entry: string,
  names: string = "*",
): Promise<{ inputs: string[]; code: string }> {
  const { metafile, outputFiles } = await build({
    stdin: { contents: `export ${names} from "${entry}";`, resolveDir: project },
    absWorkingDir: project,
    platform: "browser",
    format: "esm",
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
  });
  return {
    inputs: Object.keys(metafile.inputs).filter((input) => input !== "<stdin>"),
    code: outputFiles[0].text,
  };
}

const NODE_GLOBALS = /\b(process\.|Buffer\.|require\(|__dirname)/;

describe.skipIf(!process.env.CI)("packaging", { timeout: 900_000 }, () => {
  beforeAll(async () => {
    scratch = mkdtempSync(join(tmpdir(), "crcp-packaging-"));
    copy = join(scratch, "crcp");
    await copyWorkingTree();
  });
  afterAll(() => rmSync(scratch, { recursive: true }));

  describe("crcp from its tarball", () => {
    let project: string;
    let tarball: string;
    beforeAll(async () => {
      tarball = join(copy, (await run(copy, "npm", "pack", "--silent")).trim());
      project = await projectWith(tarball);
    });

    test("publint and the check of its types find nothing", () => lint(tarball));

    test("it takes at most 63 MB with its dependencies", () => {
      const folder = join(project, "node_modules");
      const sizes = readdirSync(folder, { recursive: true }).map(
        (file) => lstatSync(join(folder, file)).size,
      );
      expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(63e6);
    });

    test("import, require and the command do the main job", () => expectMainJob(project));

    test("its types serve both module systems", async () => {
      const options = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
      const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
      expect(await run(project, "node", tsc, ...options, "typed.mts", "typed.cts")).toBe("");
    });

    test("every entry loads, and all share one CrcpError", async () => {
      const code = `import { CrcpError } from "crcp";
        import * as geometry from "crcp/geometry";
        import { StripIndex } from "crcp/planar";
        for (const name of ${JSON.stringify(ENTRIES)}) await import("crcp/" + name);
        try { new StripIndex({ coords: [NaN, 0], colors: [1] }); }
        catch (error) { console.log(error instanceof CrcpError, geometry.CrcpError === CrcpError); }`;
      expect(await evaluate(project, code)).toBe("true true\n");
    });

    test("threads find their worker, and answer as the main thread does", async () => {
      const code = `import assert from "node:assert";
        import { createIndex } from "crcp";
        import { closestPairBatchAsync, prepareAsync } from "crcp/threads";
        const coords = Float64Array.from({ length: 40000 }, (_, i) => Math.sin(i * i));
        const colors = Array.from({ length: 20000 }, (_, i) => i % 3);
        const index = createIndex({ coords, colors }, { structure: "rectangle", epsilon: 0.5 });
        const boxes = Float64Array.from({ length: 80000 }, (_, i) => (i % 4 < 2 ? -1 : 1) * Math.sin(i) ** 2);
        let started = 0;
        process.on("worker", () => started++);
        await prepareAsync(index, "all", { threads: 2 });
        assert.deepEqual(await closestPairBatchAsync(index, boxes, { threads: 2 }), index.closestPairBatch(boxes));
        console.log(started);`;
      expect(Number(await evaluate(project, code))).toBeGreaterThan(0);
    });

    test.each(["esm", "cjs"])(
      "an application that bundles threads as %s is told what to keep external",
      async (format) => {
        const contents = `import { createIndex } from "crcp";
        import { nearestAsync } from "crcp/threads";
        const coords = Float64Array.from({ length: 600000 }, (_, i) => Math.sin(i * i));
        const index = createIndex({ coords, colors: new Int32Array(300000).map((_, i) => i % 2) }, { lazy: true });
        nearestAsync(index, undefined, { threads: 2 }).then(({ b }) => console.log(b.length), ({ message }) => console.log(message));`;
        const outfile = join(project, `application.${format === "esm" ? "mjs" : "cjs"}`);
        const printed = async (external: string[]): Promise<string> => {
          const stdin = { contents, resolveDir: project };
          await build({
            stdin,
            outfile,
            format,
            external,
            platform: "node",
            bundle: true,
            logLevel: "error",
          });
          return run(project, "node", outfile);
        };
        expect(await printed([])).toMatch(/^[^\n]*keep the package "crcp" .*external[^\n]*\n$/);
        expect(await printed(["crcp"])).toBe("300000\n");
      },
    );

    test("the command writes the explorer and a plot", async () => {
      await crcp(project, "explore", ...QUERY, "-o", "page.html");
      await crcp(project, "query", ...QUERY, "--plot", "plot.svg");
      expect(readFileSync(join(project, "page.html"), "utf8")).toContain("new Worker(");
      expect(readFileSync(join(project, "plot.svg"), "utf8")).toContain('class="pair"');
    });

    test("its declarations hold no internal member", () => {
      const folder = join(project, "node_modules/crcp/dist");
      const declarations = readdirSync(folder).filter((file) => file.endsWith(".d.ts"));
      expect(declarations).toContain("core.d.ts");
      for (const file of declarations)
        expect(readFileSync(join(folder, file), "utf8")).not.toContain("@internal");
    });

    test("one small name makes a small bundle", async () => {
      expect((await browserBundle(project, "crcp", "{ lp }")).code.length).toBeLessThan(8000);
    });

    test("crcp/dataset bundles for a browser", async () => {
      const { inputs } = await browserBundle(project, "crcp/dataset");
      expect(inputs).toContain("node_modules/crcp/dist/dataset.js");
    });

    test.each(["crcp", "crcp/core", "crcp/tracks"])(
      "%s bundles for a browser, with no outside library",
      async (entry) => {
        const { inputs, code } = await browserBundle(project, entry);
        expect(inputs.filter((input) => !input.startsWith("node_modules/crcp/"))).toEqual([]);
        expect(code).not.toMatch(NODE_GLOBALS);
      },
    );
  });

  test("crcp installs from a git URL and does the main job", async () => {
    await expectMainJob(await projectWith(`git+${pathToFileURL(copy)}`));
  });

  describe("each package alone", () => {
    const tarballOf = (name: string): string => join(scratch, `crcp-${name}-${manifestOf(ROOT).version}.tgz`);
    const install = (name: string): Promise<string> => projectWith(...withDependencies(name).map(tarballOf));

    beforeAll(async () => {
      await pnpm("build");
      await pnpm("--recursive", "--filter", "./packages/*", "pack", "--pack-destination", scratch);
    });

    test.concurrent.each(PACKAGES)("publint and the check of types find nothing in @crcp/%s", (name) =>
      lint(tarballOf(name)),
    );

    test.concurrent.each(PUBLIC_PACKAGES)("@crcp/%s runs the examples of its README", async (name) => {
      const project = await install(name);
      const examples = examplesOf(join(project, "node_modules/@crcp", name, "README.md"));
      expect(examples).not.toEqual([]);
      for (const { code } of examples) await checkExample(project, code);
    });

    test("a browser bundle of @crcp/planar holds no reader and no Node API", async () => {
      const { inputs, code } = await browserBundle(await install("planar"), "@crcp/planar");
      expect(inputs).toContain("node_modules/@crcp/planar/dist/index.js");
      expect(inputs.filter((input) => !/^node_modules\/@crcp\/(?!io\/)/.test(input))).toEqual([]);
      expect(code).not.toMatch(NODE_GLOBALS);
    });
  });

  test("changeset version raises crcp and every package together, with a changelog", async () => {
    writeFiles(copy, { ".changeset/trial.md": '---\n"crcp": patch\n---\n\nA trial change.\n' });
    await pnpm("exec", "changeset", "version");
    const { version } = manifestOf(copy);
    expect(version).not.toBe(manifestOf(ROOT).version);
    for (const name of PACKAGES) expect(manifestOf(copy, "packages", name).version).toBe(version);
    expect(readFileSync(join(copy, "CHANGELOG.md"), "utf8")).toContain("A trial change.");
    expect(readdirSync(join(copy, ".changeset"))).not.toContain("trial.md");
  });
});
