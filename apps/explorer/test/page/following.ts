/** The address, the tool, the view and the downloads all follow the one state. */
import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import {
  copiedLink,
  downloaded,
  drag,
  type Explore,
  fieldTexts,
  pixelsOf,
  settled,
  shownPairs,
  shownText,
  sightOf,
  touch,
  typeSides,
} from "../browser.js";
import { globe, pacific, square } from "../scenes.js";

const PHONE = { viewport: { width: 390, height: 700 } };

function toolOf(page: Page): Promise<string | null> {
  return page.textContent("#tools [aria-pressed=true]");
}

export function describeFollowing(explore: Explore): void {
  describe("following the state", () => {
    test("Back to the plain address, and an address cut anywhere, give the first view", async () => {
      const page = await explore(
        square(200, { box: { min: [10, 10], max: [60, 60] }, metric: { base: 1.5 } }),
      );
      const shown = async (): Promise<unknown[]> => [await shownPairs(page, "#pair"), await copiedLink(page)];
      const [plain, first] = [page.url(), await shown()];
      const shared = (await copiedLink(page)).replace("min1=10", "min1=50&between=elm");
      await page.goto(shared);
      await page.waitForSelector("#command:has-text('elm')");
      await page.goBack();
      await page.waitForSelector("#command:not(:has-text('elm'))");
      expect([page.url(), await shown(), await page.textContent("#notice")]).toEqual([plain, first, ""]);

      const outcomes = await page.evaluate(async (hash) => {
        const seen = new Set<string>();
        for (let length = 2; length < hash.length; length++) {
          // A browser slows down a page that changes its address this often.
          if (length % 5 !== 0 && length < hash.length - 4) continue;
          for (const each of [hash, hash.slice(0, length)]) {
            history.replaceState(null, "", each);
            dispatchEvent(new Event("hashchange"));
          }
          seen.add(
            `${document.querySelector("input")?.value} ${document.getElementById("notice")?.textContent}`,
          );
        }
        return [...seen];
      }, new URL(shared).hash);
      expect(outcomes).toEqual([expect.stringMatching(/^10 The address was cut short/)]);
      expect(await shown()).toEqual(first);
    });

    test("the tool follows the region's kind through typing, undo and redo", async () => {
      const page = await explore(square(100));
      await page.click("#tool-circle");
      await typeSides(page, { "min-0": "30" });
      expect(await toolOf(page)).toBe("Box");
      await page.click("#tool-lasso");
      await drag(page, [0.2, 0.9], [0.5, 0.1], [0.9, 0.8]);
      await page.click("#undo");
      expect(await toolOf(page)).toBe("Box");
      await page.click("#redo");
      expect(await toolOf(page)).toBe("Lasso");
    });

    test("undo, redo and a click in the table bring the pair into sight", async () => {
      const input = square(300);
      const page = await explore(input);
      const expectInSight = async (): Promise<void> => {
        const [{ a }] = await shownPairs(page, "#pair");
        const [[x0, y0, x1, y1], [x, y]] = [await sightOf(page), input.coords.subarray(2 * a)];
        expect(x > x0 && x < x1 && y > y0 && y < y1).toBe(true);
      };
      await typeSides(page, { "max-0": "30" });
      await page.click("#no-region");
      await typeSides(page, { "min-0": "70" });
      for (const buttons of [["#undo", "#undo"], ["#redo", "#redo"], ["#heat [title^='elm – fir']"]]) {
        await settled(page, "heat");
        await page.click("#top li:last-child button");
        for (let i = 0; i < 8; i++) await page.press("#map", "w");
        for (const button of buttons) await page.click(button);
        await expectInSight();
      }
    });

    test("an entry that is not valid outlasts the arrow keys", async () => {
      const page = await explore(square(50, { box: { min: [10, 10], max: [30, 30] } }));
      for (const [sides, texts] of [
        [{ "min-0": "ten" }, ["ten", "30", "10", "30"]],
        [{ "min-1": "40" }, ["ten", "30", "40", "30"]],
      ] as const) {
        await typeSides(page, sides);
        for (const key of ["ArrowUp", "Shift+ArrowRight"]) await page.press("#map", key);
        expect(await fieldTexts(page)).toEqual(texts);
        expect(await page.textContent("#side-error")).toContain('"ten" is not a number');
      }
    });

    test("on a phone a swipe scrolls and draws nothing, and a drag that starts sideways or with a rest draws", async () => {
      const page = await explore(square(50), PHONE);
      await touch(page, [[0.5, 0.9]], [[0.51, 0.7]], [[0.52, 0.5]], [[0.52, 0.3]], [[0.52, 0.3]]);
      await page.waitForFunction(() => scrollY > 0);
      expect([await fieldTexts(page), await page.isDisabled("#undo")]).toEqual([["", "", "", ""], true]);

      await explore(square(50), PHONE);
      await touch(page, [[0.2, 0.2]], [[0.4, 0.22]], [[0.5, 0.8]]);
      expect(await fieldTexts(page)).not.toContain("");
      await page.click("#no-region");
      await touch(page, [[0.2, 0.8]], 350, [[0.22, 0.6]], [[0.5, 0.2]]);
      expect(await fieldTexts(page)).not.toContain("");
    });

    test("says what it made of swapped longitudes and of a latitude past the pole", async () => {
      const page = await explore(globe(50));
      await typeSides(page, { "min-0": "30", "max-0": "-10" });
      expect(await page.textContent("#side-note")).toContain(
        "east from 30 across the antimeridian to -10, and is 320°",
      );
      await typeSides(page, { "max-0": "200.1", "min-1": "95" });
      expect(await page.textContent("#side-note")).toMatch(
        /^The longitude 200.1 is read as -159.9\. The latitude 95 is past/,
      );
    });

    test("a picked region is named, and its download is cut by the sides", async () => {
      const regions = [{ name: "Wood", box: { min: [0, 0], max: [90, 90] } }];
      const command = { words: [], regionWords: ["--regions", "woods.csv"] };
      const page = await explore(square(50, { regions, command }));
      const [{ x, y }] = await pixelsOf(page, [0.5, 0.5]);
      await page.mouse.click(x, y);
      expect(await shownText(page, "#region-note")).toMatch(/this one is “Wood”\.$/);
      await typeSides(page, { "max-1": "40" });
      expect(await downloaded(page, "#save-region")).toBe("min_x,min_y,max_x,max_y\n0,0,90,40\n");
    });

    test("a downloaded box has its time range", async () => {
      const page = await explore(pacific(50));
      await typeSides(page, { "min-2": "2024-01-05" });
      expect(await downloaded(page, "#save-region")).toMatch(
        /^min_lon,min_lat,min_seen,max_lon,max_lat,max_seen\n.*,2024-01-05T00:00:00Z,/,
      );
    });

    test("the downloaded table has every two colors, and each end names its file", async () => {
      const labels = Array.from({ length: 30 }, (_, i) => `kind ${i}`);
      const files = { labels: ["a.csv", "b.csv"], codes: labels.map((_, i) => i % 2) };
      const page = await explore(square(30, { labels, colors: [...labels.keys()], files }));
      await settled(page, "heat");
      const [header, ...rows] = (await downloaded(page, "#save-table")).trim().split("\n");
      expect([header.split(",")[2], rows.length]).toEqual(["a_file", 435]);
      const [{ a, b }] = await shownPairs(page, "#pair");
      expect(await page.locator("#pair .name").allTextContents()).toEqual(
        [a, b].map((point) => `row ${point + 1} in ${files.labels[point % 2]}`),
      );
    });
  });
}
