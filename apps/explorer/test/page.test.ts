import { greatCircle, LimitError, lp, withinGaps } from "@crcp/geometry";
import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { type PageInput, renderPage } from "../src/index.js";
import { renderPlot } from "../src/plot/index.js";
import { drag, expectBruteForce, settled, shownBox, shownPairs, typeSides, useBrowser } from "./browser.js";
import { describeBearings } from "./page/bearings.js";
import { describeCommands } from "./page/commands.js";
import { describeFaults } from "./page/faults.js";
import { describeFollowing } from "./page/following.js";
import { describeLooks } from "./page/looks.js";
import { describeRegions } from "./page/regions.js";
import { DAY, HOSTILE, pacific, scatter, square } from "./scenes.js";

test("points too many for one page are refused with the limit", () => {
  const input = { ...square(2), coords: new Float64Array(10_000_002) };
  expect(() => renderPage(input)).toThrow(LimitError);
});

describe("in a browser", () => {
  const open = useBrowser();
  const explore = (input: PageInput, options = {}): Promise<Page> =>
    open("page.html", renderPage(input), options);

  // These are parts of this file so that all share one browser.
  describeFaults(explore);
  describeFollowing(explore);
  describeBearings(explore);
  describeLooks(explore);
  describeRegions(explore);
  describeCommands(open);

  test("drawing, moving and resizing a box each show the pair that brute force finds", async () => {
    const input = square(3000);
    const page = await explore(input);
    await expectBruteForce(page, input);

    await drag(page, [0.15, 0.1], [0.5, 0.5]);
    const drawn = await shownBox(page);
    expect(drawn.max[0]).toBeCloseTo(50, 0);
    expect(drawn.min[1]).toBeCloseTo(50, 0);
    expect(drawn.min[0]).toBeLessThan(20);
    await expectBruteForce(page, input);

    await drag(page, [0.3, 0.3], [0.5, 0.6]);
    const moved = await shownBox(page);
    expect(moved.min[0]).toBeGreaterThan(drawn.min[0] + 15);
    expect(moved.max[0] - moved.min[0]).toBeCloseTo(drawn.max[0] - drawn.min[0], 0);
    await expectBruteForce(page, input);

    await drag(page, [0.7, 0.6], [0.5, 0.6]);
    expect(await shownBox(page)).toEqual({ min: moved.min, max: [expect.closeTo(50, 0), moved.max[1]] });
    await expectBruteForce(page, input);
  });

  test("typed sides are used exactly, bad ones are named, and an empty box says so", async () => {
    const input = square(1000);
    const page = await explore(input);
    await typeSides(page, { "min-0": "10.125", "max-0": "inf", "min-1": "", "max-1": "40" });
    await expectBruteForce(page, input);
    expect(await page.textContent("#command")).toBe(
      "crcp query 'my trees.csv' --metric l2 --box 10.125,-inf,inf,40",
    );
    await typeSides(page, { "min-1": "low" });
    expect(await page.textContent("#side-error")).toBe('y: "low" is not a number.');
    await typeSides(page, { "min-1": "200" });
    expect(await page.textContent("#side-error")).toContain("above the high side");
    await typeSides(page, { "max-1": "300" });
    expect(await shownPairs(page, "#pair")).toEqual([]);
    expect(await page.textContent("#pair")).toBe("No pair: there is no point in this region.");
  });

  test("the list holds the ten closest pairs, and a click zooms to one", async () => {
    const input = square(300);
    const page = await explore(input);
    const at = (point: number): Float64Array => input.coords.subarray(2 * point, 2 * point + 2);
    const all = Array.from({ length: 300 }, (_, b) => Array.from({ length: b }, (_, a) => [a, b]))
      .flat()
      .filter(([a, b]) => input.colors[a] !== input.colors[b])
      .map(([a, b]) => ({ ends: [a, b], length: Math.hypot(at(a)[0] - at(b)[0], at(a)[1] - at(b)[1]) }))
      .sort((p, q) => p.length - q.length)
      .map(({ ends }) => ends);
    expect((await shownPairs(page, "#top li")).map(({ a, b }) => [a, b])).toEqual(all.slice(0, 10));

    await page.click("#top li:nth-child(4) button");
    await drag(page, [0.3, 0.3], [0.7, 0.7]);
    const { min, max } = await shownBox(page);
    expect(max[0] - min[0]).toBeLessThan(5);
    expect(await shownPairs(page, "#top li")).toContainEqual(
      expect.objectContaining({ a: all[3][0], b: all[3][1] }),
    );
  });

  test("the choices of metric and colors change the pair and the command", async () => {
    const input = square(1000);
    const page = await explore(input);
    await typeSides(page, { "min-0": "0" });
    await page.selectOption("#metric", "L∞");
    await expectBruteForce(page, input, lp(Infinity));
    await page.getByLabel("elm: one end").check();
    await page.getByLabel("fir: other end").check();
    const coords = input.coords.map((value, i) => (input.colors[i >> 1] >= 3 ? value : -1));
    await expectBruteForce(page, { ...input, coords }, lp(Infinity));
    expect(await page.textContent("#command")).toMatch(/--metric linf --box \S+ --between elm --and fir$/);
  });

  test("two colors chosen for one end are paired with each other too, as by the command", async () => {
    const points = { coords: Float64Array.of(0, 0, 1, 0, 5, 0), colors: [0, 1, 2], labels: ["A", "B", "C"] };
    const page = await explore({ ...square(3), ...points, between: ["A", "B"] });
    expect(await shownPairs(page, "#pair")).toEqual([{ a: 0, b: 1, distance: 1 }]);
    expect(await page.textContent("#command")).toMatch(/--between A --between B$/);
  });

  test("on the globe a box crosses the antimeridian, and a slider bounds the time", async () => {
    const gaps = [Infinity, Infinity, DAY];
    const input = pacific(2000, { metric: { base: "geo", gaps } });
    const page = await explore(input);
    await drag(page, [0.1, 0.2], [0.8, 0.9]);
    await page.fill("#slide-min-2", "250");
    const { min, max } = await shownBox(page);
    expect([min[0] > 160, max[0] < -160, Number.isFinite(min[2]), max[2]]).toEqual([
      true,
      true,
      true,
      Infinity,
    ]);
    await expectBruteForce(page, input, withinGaps(greatCircle(), gaps));
    expect(await page.textContent("#conditions")).toMatch(/^seen 2024-01-1.*at most 1 d apart in seen$/);
    expect(await page.textContent("#pair data")).toMatch(/^\d+\.\d{3} km$/);
    expect(await page.textContent("#command")).toMatch(
      /--metric geo --box 16\S+ --where seen=2024-01-1\S+Z\.\.$/,
    );
    await typeSides(page, { "max-2": "2024-02-30" });
    expect(await page.textContent("#side-error")).toMatch(/^seen: "2024-02-30"/);
  });

  test("the keyboard moves and resizes the box in a narrow window that does not scroll sideways", async () => {
    const input = square(1000);
    const page = await explore(input, { viewport: { width: 340, height: 640 } });
    await page.focus("#map");
    await page.keyboard.press("ArrowUp");
    const before = await shownBox(page);
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("Shift+ArrowDown");
    const { min, max } = await shownBox(page);
    expect(
      [min[0] - before.min[0], max[0] - before.max[0], min[1] - before.min[1], max[1] - before.max[1]].map(
        Math.sign,
      ),
    ).toEqual([1, 1, 0, -1]);
    await expectBruteForce(page, input);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
    await page.keyboard.press("Escape");
    expect((await shownBox(page)).max).toEqual([Infinity, Infinity]);
  });

  test("points with one axis are explored, and no points give no pair", async () => {
    const input = scatter(200, [[0, 50]]);
    const page = await explore(input);
    await drag(page, [0.1, 0.4], [0.4, 0.6]);
    await expectBruteForce(page, input);
    const empty = await explore(square(0));
    await shownPairs(empty, "#pair");
    expect(await empty.textContent("#pair")).toBe("No pair: there is no point.");
  });

  test("markup in a title, a label, an id or an axis stays text in the page and the plot", async () => {
    const [title, name, last] = HOSTILE;
    const input = square(200, {
      title,
      credit: name,
      labels: HOSTILE,
      ids: Array(200).fill(name),
      axes: [
        { name, kind: "number" },
        { name: title, kind: "number", unit: last },
      ],
      between: [last],
      filters: [name],
      regions: [{ name, polygon: [] }],
    });
    const page = await explore(input);
    const pairs = await shownPairs(page, "#pair");
    expect(await page.title()).toBe(`${title} · crcp`);
    expect(await page.textContent("#pair")).toContain(name);
    expect(await page.textContent("#legend")).toContain(title);
    expect(await page.textContent("#command")).toContain(`--between 'it'\\''s <!-- & $(pwd) `);
    await settled(page, "heat");
    expect(await page.textContent("#heat")).toContain(name);
    expect(await page.locator("img").count()).toBe(0);

    const plot = await open("plot.svg", renderPlot({ ...input, pairs }));
    expect(await plot.title()).toBe(title);
    expect(await plot.locator("script, img, parsererror").count()).toBe(0);
  });
});
