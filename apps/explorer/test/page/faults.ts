/** Ways in which the controls, the picture and the answer could come to disagree. */
import { ball, greatCircle } from "@crcp/geometry";
import { describe, expect, test } from "vitest";
import {
  clearAt,
  drag,
  type Explore,
  expectBruteForce,
  fieldTexts,
  pixelsOf,
  pull,
  shownBox,
  shownPairs,
  shownText,
  touch,
  typeSides,
} from "../browser.js";
import { DAY, globe, pacific, START, square } from "../scenes.js";

const BOX = { min: [20, 20], max: [80, 80] };
const PHONE = { viewport: { width: 390, height: 700 } };

export function describeFaults(explore: Explore): void {
  describe("one state", () => {
    test("after Back or a reload, the controls and the answer are those that were left", async () => {
      const page = await explore(square(500));
      await typeSides(page, { "min-0": "30", "max-1": "60" });
      await page.getByLabel("elm: one end").check();
      await page.selectOption("#metric", "L1");
      await page.waitForURL(/metric=l1/);
      const shown = async (): Promise<unknown[]> => [
        await shownPairs(page, "#pair"),
        await fieldTexts(page),
        await page.getByLabel("elm: one end").isChecked(),
        await page.inputValue("#metric"),
        await page.textContent("#command"),
      ];
      const before = await shown();
      await page.goto("about:blank");
      await page.goBack();
      expect(await shown()).toEqual(before);
      await page.reload();
      expect(await shown()).toEqual(before);

      await page.goto(page.url().replace(/#.*/, "#metric=l2&circle=1,2"));
      await page.waitForSelector("#notice:has-text('“circle” does not fit')");
      expect(await shown()).toEqual(before);
    });

    test("a box over the antimeridian is drawn and gripped at both edges, and outlives a change of distance", async () => {
      const input = globe(2000);
      const page = await explore(input);
      await typeSides(page, { "min-0": "100", "max-0": "-60", "min-1": "-60", "max-1": "60" });
      expect(await clearAt(page, [0.15, 0.42], [0.5, 0.42], [0.85, 0.42])).toEqual([true, false, true]);
      for (const x of [0.15, 0.85]) {
        const { min } = await shownBox(page);
        await drag(page, [x, 0.5], [x + 0.02, 0.5]);
        const moved = await shownBox(page);
        expect(moved.min[0]).toBeGreaterThan(min[0] + 5);
        expect(moved.min[0] - moved.max[0]).toBeCloseTo(160, 9);
      }
      await expectBruteForce(page, input, greatCircle());

      const texts = await fieldTexts(page);
      await page.selectOption("#metric", "L2 in degrees");
      expect(await shownText(page, "#pair")).toContain(
        "crosses the antimeridian only under the great-circle",
      );
      expect(await fieldTexts(page)).toEqual(texts);
      await page.selectOption("#metric", "great-circle");
      await expectBruteForce(page, input, greatCircle());
    });

    test("entries stay until they are valid, and meanwhile there is no answer and no command", async () => {
      const input = square(500, { box: { min: [10, 10], max: [30, 30] } });
      const page = await explore(input);
      await typeSides(page, { "min-0": "50", "min-1": "1,000", "max-0": "90" });
      expect(await fieldTexts(page)).toEqual(["50", "90", "1,000", "30"]);
      expect(await page.textContent("#side-error")).toBe('y: "1,000" could be 1.000 or 1000.');
      expect([await shownPairs(page, "#pair"), await shownPairs(page, "#top li")]).toEqual([[], []]);
      expect(await page.textContent("#command")).toBe("");
      await typeSides(page, { "min-1": "−2,5", "max-1": "1 000.5" });
      expect(await page.textContent("#command")).toMatch(/--box 50,-2.5,90,1000.5$/);

      await typeSides(page, { "min-0": "-1e308", "max-0": "1e308", "min-1": "-1e308", "max-1": "1e308" });
      await page.click("#fit-region");
      await expectBruteForce(page, input);
      await page.click("#no-region");
      await drag(page, [0.2, 0.2], [0.5, 0.5]);
      expect((await shownBox(page)).max[0]).toBeCloseTo(50, 0);
    });

    test("where there is no pair, the page says why", async () => {
      const points = { coords: Float64Array.of(0, 0, 1, 0, 5, 0), colors: [0, 0, 1], labels: ["A", "B"] };
      const page = await explore({
        ...square(3),
        ...points,
        between: ["A"],
        and: ["C"],
        filters: ["year=2020"],
        epsilon: 0.14,
      });
      expect(await shownText(page, "#pair")).toBe(
        "No pair: no point has the color “C” among the rows with year=2020.",
      );
      expect(await page.textContent("#command")).toMatch(/--between A --and C$/);
      await page.getByLabel("C: other end").uncheck();
      await typeSides(page, { "max-0": "2" });
      expect(await shownText(page, "#pair")).toBe("No pair: every point in this region has the color “A”.");
      expect(await page.textContent("#timing")).toMatch(/^At most 1.14 times/);
      const lone = await explore(square(1, { labels: ["A"] }));
      expect(await shownText(lone, "#summary")).toMatch(/^1 point in 1 color,/);
    });

    test("a pair chosen in the list shows its rank and details until the question changes", async () => {
      const page = await explore(square(300));
      const list = await shownPairs(page, "#top li");
      await page.click("#top li:nth-child(7) button");
      await page.click("#fit-all");
      expect(await page.textContent("#rank")).toBe("7th closest pair");
      expect(await shownPairs(page, "#pair")).toEqual([list[6]]);
      expect(await page.textContent("#command")).toMatch(/--top 7$/);
      await typeSides(page, { "min-0": "-5" });
      expect(await shownPairs(page, "#pair")).toEqual([list[0]]);
      expect(await page.textContent("#rank")).toBe("Closest pair");
    });

    test("a rank in the address that the list does not have gives way to the closest pair", async () => {
      const page = await explore(square(2, { colors: [0, 1] }));
      await page.goto(`${page.url()}#metric=l1&rank=7`);
      await page.waitForURL((url) => /^#y=.*metric=l1$/.test(url.hash));
      expect(await shownPairs(page, "#pair")).toHaveLength(1);
      expect(await page.textContent("#rank")).toBe("Closest pair");
    });

    test("a circle's center stays on the globe, when it is drawn in degrees or named in the address", async () => {
      const input = globe(300);
      const page = await explore(input);
      await page.selectOption("#metric", "L2 in degrees");
      await page.click("#zoom-out");
      await page.click("#tool-circle");
      await drag(page, [0.97, 0.03], [0.6, 0.45]);
      await page.selectOption("#metric", "great-circle");
      const [, radius] = /--around 180,90,(\d+)$/.exec(await shownText(page, "#command")) ?? [];
      await expectBruteForce(page, input, greatCircle(), ball([180, 90], Number(radius)));
      await page.waitForURL(/metric=geo/);
      await page.goto(page.url().replace(/#.*/, "#metric=geo&circle=0,134,5"));
      await page.waitForSelector("#notice:has-text('“circle” does not fit')");
    });

    test("a box that is pushed against a pole keeps its size, and undo steps back through whole drags", async () => {
      const page = await explore(globe(300, { box: { min: [-20, -20], max: [20, 20] } }));
      await page.click("#fit-all");
      await drag(page, [0.5, 0.5], [0.5, 0.3], [0.5, 0.01]);
      expect(await fieldTexts(page)).toEqual(["-20", "20", "50", "90"]);
      await page.focus("#map");
      for (const key of ["ArrowUp", "ArrowDown"]) await page.keyboard.press(key);
      const { min, max } = await shownBox(page);
      expect([max[1] < 90, max[1] - min[1]]).toEqual([true, expect.closeTo(40, 9)]);
      await page.keyboard.press("Control+z");
      await page.click("#undo");
      expect(await fieldTexts(page)).toEqual(["-20", "20", "-20", "20"]);
      expect(await page.isDisabled("#undo")).toBe(true);
      await page.click("#redo");
      expect(await fieldTexts(page)).toEqual(["-20", "20", "50", "90"]);
    });

    test("a wobbling tap, a pinch and a drag deep inside the box leave the box alone", async () => {
      const page = await explore(square(500, { box: BOX }), PHONE);
      await touch(page, [[0.04, 0.04]], [[0.06, 0.06]]);
      await touch(
        page,
        [[0.04, 0.04]],
        [[0.3, 0.3]],
        [
          [0.3, 0.3],
          [0.6, 0.6],
        ],
        [
          [0.1, 0.1],
          [0.9, 0.9],
        ],
      );
      expect(await clearAt(page, [0.02, 0.1], [0.98, 0.6])).toEqual([true, true]);
      await drag(page, [0.4, 0.4], [0.5, 0.5]);
      expect(await shownBox(page)).toEqual(BOX);
      expect(await page.isDisabled("#undo")).toBe(true);
    });

    test("Clear empties the search for a color, and keeps the checks", async () => {
      const page = await explore(square(100, { between: ["elm"] }));
      await page.fill("#find-color", "bir");
      expect(await page.locator("#legend .name").allTextContents()).toEqual(["elm", "birch"]);
      await page.click("#clear-search");
      expect(await page.inputValue("#find-color")).toBe("");
      expect(await page.locator("#legend .row").count()).toBe(5);
      expect(await page.getByLabel("elm: one end").isChecked()).toBe(true);
    });

    test.each([390, 770])(
      "at %d pixels the answer and every button are in sight, and a tap names a point",
      async (width) => {
        const points = {
          coords: Float64Array.of(0, 0, 50, 50, 100, 100),
          colors: [0, 1, 2],
          ids: ["p", "q", "r"],
        };
        const page = await explore({ ...square(3), ...points }, { viewport: { width, height: 700 } });
        await shownPairs(page, "#pair");
        const cut = await page.$$eval("#pair, #timing, #map, #tools button:not([hidden])", (nodes) =>
          nodes
            .filter((node) => {
              const { left, right, bottom } = node.getBoundingClientRect();
              return left < 0 || right <= left || right > innerWidth || bottom > innerHeight;
            })
            .map(({ id }) => id),
        );
        expect(cut).toEqual([]);
        await touch(page, [[0.51, 0.51]]);
        expect(await page.innerText("#hover")).toBe("q (birch) at 50, 50");
      },
    );

    test("a hovered name goes when the view changes or the pointer leaves", async () => {
      const points = { coords: Float64Array.of(0, 0, 50, 50, 100, 100), colors: [0, 1, 2] };
      const page = await explore({ ...square(3), ...points });
      const [{ x, y }] = await pixelsOf(page, [0.5, 0.5]);
      for (const leave of [() => page.mouse.move(x, 1), () => page.press("#map", "d")]) {
        await page.mouse.move(x, y);
        expect(await page.textContent("#hover")).toBe("birch, row 2 at 50, 50");
        await leave();
        expect(await page.textContent("#hover")).toBe("");
      }
    });

    test("weights, filters, the sliders' values and the animals that met are all in sight", async () => {
      const labels = ["2015CA-Bmu-00825-blue-whale", "2015CA-Bmu-00826-blue-whale"];
      const metric = { base: 2, weights: [1, 0.5, 0] };
      const page = await explore(
        pacific(200, { labels, ids: Array(200).fill("event-12345678901234"), metric, filters: ["sex=f"] }),
      );
      await page.fill("#slide-max-2", "100");
      await page.fill("#slide-min-2", "250");
      const { min, max } = await shownBox(page);
      expect([(min[2] - START) / DAY, max[2]]).toEqual([expect.closeTo(15, 0), min[2]]);
      await page.fill("#slide-max-2", "400");
      const [from, to] = (await fieldTexts(page)).slice(4);
      expect(await page.locator(".sliders:visible small").allTextContents()).toEqual([
        `from ${from}`,
        `to ${to}`,
      ]);
      await shownPairs(page, "#pair");
      expect(await page.locator("#conditions li").allTextContents()).toEqual([
        `seen ${from}..${to}`,
        "sex=f",
        "L2 distance in lon, lat",
        "lat × 0.5",
      ]);
      const names = await page.$$eval("#top li:first-child b", (nodes) =>
        nodes.map((node) => node.scrollWidth <= node.clientWidth && node.textContent),
      );
      expect(names.sort()).toEqual(labels);
      await typeSides(page, { "min-2": "5 Jan 2024 18:00", "max-2": "2024/1/9" });
      expect(await page.textContent("#command")).toMatch(/seen=2024-01-05T18:00:00Z..2024-01-09T00:00:00Z$/);
    });

    test("an answer that has fallen behind a slow search is taken away", async () => {
      const page = await explore(square(100));
      expect(await shownPairs(page, "#pair")).toHaveLength(1);
      await page.evaluate(() => {
        Worker.prototype.postMessage = () => {};
      });
      await typeSides(page, { "min-0": "50" });
      await page.waitForSelector("#working:has-text('Searching')");
      expect(await page.locator("data").count()).toBe(0);
      expect(await page.textContent("#timing")).toBe("");
      expect(await page.isDisabled("#save-pairs")).toBe(true);
    });

    test("the pair follows a drag before the button is let go", async () => {
      const input = square(500);
      const page = await explore(input);
      await pull(page, [0.2, 0.2], [0.4, 0.4]);
      await expectBruteForce(page, input);
    });
  });
}
