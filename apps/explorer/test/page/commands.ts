/** Pages that the built command writes, and the commands that those pages show, run in a shell. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Page } from "playwright-core";
import { afterAll, describe, expect, test } from "vitest";
import { downloaded, drag, type Open, shownPairs, shownText, typeSides } from "../browser.js";
import { pacific, square } from "../scenes.js";

const MAIN = fileURLToPath(new URL("../../../cli/dist/main.js", import.meta.url));

export function describeCommands(open: Open): void {
  describe("the command shown", () => {
    const cwd = mkdtempSync(join(tmpdir(), "crcp-explore-"));
    afterAll(() => rmSync(cwd, { recursive: true }));

    const shell = (line: string): string =>
      execFileSync("sh", ["-c", `crcp() { "$NODE" "$MAIN" "$@"; }; ${line}`], {
        cwd,
        env: { ...process.env, NODE: process.execPath, MAIN },
        encoding: "utf8",
        stdio: "pipe",
      });
    const explore = (words: string): Promise<Page> => {
      shell(`crcp explore ${words} -o page.html`);
      return open("page.html", readFileSync(join(cwd, "page.html"), "utf8"));
    };
    const writeTrees = (): void => {
      const { coords, colors, labels } = square(800);
      const rows = Array.from(colors, (color, i) => [coords[2 * i], coords[2 * i + 1], labels[color]].join());
      writeFileSync(join(cwd, "trees.csv"), `x,y,kind\n${rows.join("\n")}\n`);
    };
    const expectSamePair = async (page: Page, line?: string): Promise<void> => {
      const output = shell(`${line ?? (await shownText(page, "#command"))} --format json`);
      const { a, b, distance } = JSON.parse(output);
      expect(await shownPairs(page, "#pair")).toEqual([{ a: a.row - 1, b: b.row - 1, distance }]);
    };

    test("gives the page's pair for a box, a circle and a lasso on the globe, with times, gaps and colors", async () => {
      const { coords, colors, labels } = pacific(1500);
      const rows = Array.from(colors, (color, i) =>
        [
          coords[3 * i + 1],
          coords[3 * i],
          new Date(coords[3 * i + 2]).toISOString(),
          `it's ${labels[color]}`,
          i % 7,
        ].join(),
      );
      writeFileSync(join(cwd, "my fixes.csv"), `lat,lon,seen,animal,tag\n${rows.join("\n")}\n`);
      const page = await explore("'my fixes.csv' --color animal --max-gap seen=3d --where 'tag!=3'");
      await page.fill("#slide-min-2", "100");
      await page.getByLabel("it's elm: other end").check();
      await drag(page, [0.3, 0.2], [0.7, 0.6]);
      await expectSamePair(page);
      writeFileSync(join(cwd, "window.csv"), await downloaded(page, "#save-region"));
      const same = `--color animal --max-gap seen=3d --where 'tag!=3' --between "it's elm"`;
      await expectSamePair(page, `crcp query 'my fixes.csv' ${same} --boxes window.csv`);
      await page.click("#tool-circle");
      await drag(page, [0.55, 0.6], [0.7, 0.7]);
      await expectSamePair(page);
      await page.click("#tool-lasso");
      await drag(page, [0.2, 0.9], [0.5, 0.1], [0.9, 0.8]);
      await typeSides(page, { "min-0": "178", "max-0": "-170" });
      await expectSamePair(page);
    });

    test("gives the page's pair among ties on the globe, and runs for a lasso when the points are piped", async () => {
      const rows = Array.from({ length: 400 }, (_, i) =>
        [(i % 200) / 4, 51.3 + 7 * Math.floor(i / 200), i % 2].join(),
      );
      writeFileSync(join(cwd, "row.csv"), `lon,lat,kind\n${rows.join("\n")}\n`);
      const page = await explore("- --color kind < row.csv");
      await page.click("#tool-lasso");
      await drag(page, [0.1, 0.1], [0.9, 0.1], [0.5, 0.9]);
      await expectSamePair(page, `cat row.csv | ${await shownText(page, "#command")}`);
    });

    test("gives the page's pair in the chosen image of several files", async () => {
      const { coords, colors, labels } = square(120);
      for (const [half, name] of ["first.csv", "second.csv"].entries()) {
        const rows = Array.from(colors, (color, i) =>
          [coords[2 * i], coords[2 * i + 1], labels[color], `core ${i % 3}`].join(),
        );
        writeFileSync(
          join(cwd, name),
          `x,y,cell_type,image\n${rows.slice(60 * half, 60 * half + 60).join("\n")}\n`,
        );
      }
      const page = await explore(`${join(cwd, "first.csv")} ./second.csv`);
      await page.selectOption("#group", "core 2");
      expect(await page.isChecked("#down")).toBe(true);
      expect(await shownText(page, "#pair")).toMatch(/ in (first|second)\.csv.* in (first|second)\.csv/);
      await expectSamePair(page);
    });

    test("gives the page's pair where an infinity has the other sign, and for the first of the list under ε", async () => {
      writeTrees();
      const page = await explore("trees.csv --color kind");
      await typeSides(page, { "min-0": "inf", "max-0": "50", "max-1": "-inf" });
      await expectSamePair(page);

      const rough = await explore("trees.csv --color kind --epsilon 30");
      await shownPairs(rough, "#top li");
      await rough.click("#top li:first-child button");
      expect(await shownText(rough, "#command")).toMatch(/--top 1$/);
      await expectSamePair(rough);
    });

    test("gives the page's pair with weights and exchanged axes, and so do the downloaded regions", async () => {
      writeTrees();
      const fixed = "trees.csv --coords y,x --color kind --weights 1,1.5";
      const page = await explore(`${fixed} --around 30,60,25`);
      await expectSamePair(page, `crcp query ${fixed} --around 30,60,25`);
      await page.click("#tool-box");
      await drag(page, [0.35, 0.1], [0.5, 0.4]);
      writeFileSync(join(cwd, "box.csv"), await downloaded(page, "#save-region"));
      await expectSamePair(page, `crcp query ${fixed} --boxes box.csv`);
      await page.click("#tool-lasso");
      await drag(page, [0.3, 0.1], [0.5, 0.1], [0.35, 0.5]);
      await expectSamePair(page);
      writeFileSync(join(cwd, "lasso.geojson"), await downloaded(page, "#save-region"));
      const lassoed = await shownPairs(page, "#top li");
      expect(
        (await downloaded(page, "#save-pairs")).trim().split("\n").slice(1).map(Number.parseFloat),
      ).toEqual(lassoed.map(({ distance }) => distance));

      await expectSamePair(page, `crcp query ${fixed} --regions lasso.geojson`);

      const listed = await explore(`${fixed} --regions box.csv --where x=..80`);
      await listed.selectOption("#regions", { index: 1 });
      await expectSamePair(listed);
    });
  });
}
