/** What tells the user where they are: coasts, the scale, the image, counts and the tooltip. */
import { bruteForce } from "@crcp/geometry";
import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import {
  copiedLink,
  downloaded,
  drag,
  type Explore,
  pixelsOf,
  settled,
  shownBox,
  shownPairs,
  shownText,
  sightOf,
  typeSides,
} from "../browser.js";
import { globe, square } from "../scenes.js";

/** Whether anything is drawn under or among the points, within four pixels of each place. */
async function inkedAt(page: Page, ...places: number[][]): Promise<boolean[]> {
  const [x0, y0, x1, y1] = await sightOf(page);
  return page.evaluate(
    async (spots) => {
      await new Promise(requestAnimationFrame);
      const canvas = document.getElementById("cloud") as HTMLCanvasElement;
      const context = canvas.getContext("2d") as CanvasRenderingContext2D;
      return spots.map(([x, y]) =>
        context.getImageData(x * canvas.width - 4, y * canvas.height - 4, 9, 9).data.some(Boolean),
      );
    },
    places.map(([x, y]) => [(x - x0) / (x1 - x0), (y1 - y) / (y1 - y0)]),
  );
}

export function describeBearings(explore: Explore): void {
  describe("bearings", () => {
    test("a map has coasts, borders, a true scale and their credit, and can be saved", async () => {
      const page = await explore({ ...globe(2), coords: Float64Array.of(-12, 36, 4, 48) });
      await settled(page, "top");
      // Cape Finisterre, the Pyrenees, and the Bay of Biscay.
      expect(await inkedAt(page, [-9.27, 42.9], [0, 42.69], [-5, 45.5])).toEqual([true, true, false]);
      expect(await page.textContent("footer")).toContain("Natural Earth");
      const [label, share] = await page.evaluate(async () => {
        const context = (document.getElementById("marks") as HTMLCanvasElement).getContext("2d");
        const drawn = { label: "", width: 0 };
        Object.assign(context as object, {
          fillText: (text: string) => text.includes("latitude") && Object.assign(drawn, { label: text }),
          strokeRect: (_: number, __: number, width: number) => Object.assign(drawn, { width }),
        });
        document.getElementById("fit-all")?.click();
        await new Promise(requestAnimationFrame);
        return [drawn.label, drawn.width / (context?.canvas.width ?? 0)] as const;
      });
      const [west, , east] = await sightOf(page);
      expect(label).toBe("200 km at latitude 42°");
      expect(share * (east - west) * 111.195 * Math.cos((42 * Math.PI) / 180)).toBeCloseTo(200, 0);
      expect(await downloaded(page, "#save-picture", "latin1")).toMatch(/^.PNG.{5000}/s);
    });

    test("one image is shown at a time, with y running down until it is switched", async () => {
      const whole = square(200);
      const groups = [0, 1].map((rest) => ({
        label: `slide ${rest}`,
        members: Array.from({ length: 100 }, (_, i) => 2 * i + rest),
        words: ["--where", `image=slide ${rest}`],
      }));
      const page = await explore({ ...whole, groups, groupName: "image", down: true });
      await page.selectOption("#group", "slide 1");
      await drag(page, [0.2, 0.1], [0.8, 0.4]);
      await drag(page, [0.5, 0.4], [0.5, 0.5]);
      const box = await shownBox(page);
      expect([box.min[1] < 15, box.max[1]]).toEqual([true, expect.closeTo(50, -1)]);
      await page.press("#map", "ArrowDown");
      expect((await shownBox(page)).max[1]).toBeGreaterThan(box.max[1]);
      const coords = whole.coords.map((value, i) => (i & 2 ? value : -1));
      const expected = [bruteForce({ ...whole, coords }, await shownBox(page))];
      expect(await shownPairs(page, "#pair")).toEqual(expected);
      expect(await shownText(page, "#command")).toContain("--where 'image=slide 1'");

      await page.uncheck("#down");
      await page.goto(await copiedLink(page));
      await page.reload();
      expect(await shownPairs(page, "#pair")).toEqual(expected);
      await drag(page, [0.2, 0.1], [0.8, 0.3]);
      expect((await shownBox(page)).min[1]).toBeGreaterThan(60);
    });

    test("the legend counts each color in the region, and the tooltip is at the pointer", async () => {
      const points = { coords: Float64Array.of(0, 0, 50, 50, 60, 90, 100, 100), colors: [0, 1, 1, 0] };
      const page = await explore({ ...square(4), ...points });
      await typeSides(page, { "min-0": "40" });
      await settled(page, "heat");
      expect(await page.locator("#legend .row").allTextContents()).toEqual(["birch2", "ash1"]);
      expect(await page.textContent("#legend-total")).toContain("3 points in the region");
      await page.click("#fit-all");
      const [{ x, y }] = await pixelsOf(page, [0.5, 0.5]);
      await page.mouse.move(x, y);
      const tooltip = (await page.locator("#hover").boundingBox()) ?? expect.unreachable();
      expect(Math.hypot(tooltip.x - x, tooltip.y + tooltip.height - y)).toBeLessThan(25);
    });

    test("an id that is cut has room for a letter and an ellipsis", async () => {
      const labels = ["Enterocyte of the crypt base", "Smooth muscle of the outer layer"];
      const page = await explore(square(20, { labels, ids: Array(20).fill("4339") }));
      await settled(page, "top");
      const widths = await page.$$eval("#top .name", (names) => names.map((name) => name.clientWidth));
      expect(Math.min(...widths)).toBeGreaterThan(30);
    });
  });
}
