/** Opens pages in the Chromium on PATH, from files, and reads what a user would see. */
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  type Box,
  bruteForce,
  intersection,
  lp,
  type Metric,
  type Pair,
  type RangeLike,
} from "@crcp/geometry";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, afterEach, beforeEach, expect } from "vitest";
import type { PageInput } from "../src/index.js";

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
const NO_BROWSER = "no `chromium` on PATH, so the explorer is not tested in a browser";

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => [join(folder, "chromium"), join(folder, "chromium-browser")])
  .find(existsSync);

interface Options {
  viewport?: { width: number; height: number };
}

/** Opens a file in the one tab, in place of the last: a new tab costs more than most tests. */
export type Open = (name: string, content: string, options?: Options) => Promise<Page>;

export type Explore = (input: PageInput, options?: Options) => Promise<Page>;

/** Skips the calling file's tests without a browser. A test fails if its page throws or asks for anything. */
export function useBrowser(): Open {
  const required = process.env.CRCP_REQUIRE_BROWSER === "1";
  if (!executablePath && !required) process.stderr.write(`Skipped: ${NO_BROWSER}.\n`);
  const folder = mkdtempSync(join(tmpdir(), "crcp-explorer-"));
  const faults: string[] = [];
  let browser: Browser | undefined;
  let tab: Page | undefined;
  let opened = 0;
  let url = "";

  beforeEach(({ skip }) => {
    if (executablePath) return;
    if (required) throw new Error(`CRCP_REQUIRE_BROWSER is set, but there is ${NO_BROWSER}`);
    skip(NO_BROWSER);
  });
  afterEach(async () => {
    await tab?.mouse.up();
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  const start = async (): Promise<Page> => {
    browser = await chromium.launch({ executablePath, args: FLAGS });
    const page = await browser.newPage({ hasTouch: true });
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on(
      "request",
      (request) =>
        [url, "blob:"].some((start) => request.url().startsWith(start)) || faults.push(request.url()),
    );
    return page;
  };

  return async (name, content, { viewport = { width: 1280, height: 800 } } = {}) => {
    tab ??= await start();
    const path = join(folder, `${opened++}-${name}`);
    writeFileSync(path, content);
    url = pathToFileURL(path).href;
    await tab.setViewportSize(viewport);
    await tab.goto(url);
    return tab;
  };
}

export async function settled(page: Page, id: "top" | "heat"): Promise<void> {
  await page.waitForFunction((id) => document.getElementById(id)?.ariaBusy === "false", id, { polling: 5 });
}

/** The pairs in the answer (`#pair`) or the list (`#top li`), once they have caught up with the box. */
export async function shownPairs(page: Page, selector: string): Promise<Pair[]> {
  await settled(page, "top");
  return page.locator(`${selector}:has(data)`).evaluateAll((nodes) =>
    nodes.map((node) => {
      const [a, b] = [...node.querySelectorAll<HTMLElement>(".end")].map(
        (end) => Number(end.dataset.row) - 1,
      );
      return { a, b, distance: Number(node.querySelector("data")?.value) };
    }),
  );
}

/** The box in the fields. */
export async function shownBox(page: Page): Promise<Box> {
  const side = async (name: string, open: number): Promise<number[]> =>
    (await fieldTexts(page, `${name}-`)).map((text) =>
      text === "" || text === "inf" ? open : text.endsWith("Z") ? Date.parse(text) : Number(text),
    );
  return { min: await side("min", -Infinity), max: await side("max", Infinity) };
}

/** The texts in the fields whose ids start so. By default each axis's low side and then its high side. */
export function fieldTexts(page: Page, start = "m"): Promise<string[]> {
  return page.$$eval(`#sides input[id^="${start}"]`, (fields) =>
    fields.map((field) => (field as HTMLInputElement).value),
  );
}

export async function shownText(page: Page, selector: string): Promise<string> {
  await settled(page, "top");
  return page.$eval(selector, (node) => node.textContent);
}

/** The pair shown is the closest within the sides shown, and within `shape` if there is one. */
export async function expectBruteForce(
  page: Page,
  input: PageInput,
  metric: Metric = lp(2),
  shape?: RangeLike,
): Promise<void> {
  const expected = bruteForce(
    { ...input, dims: input.axes.length },
    intersection(await shownBox(page), shape),
    metric,
  );
  expect(expected).toBeDefined();
  const [shown] = await shownPairs(page, "#pair");
  expect(shown).toEqual({ ...expected, distance: expect.closeTo(expected?.distance ?? NaN, 6) });
}

export async function typeSides(page: Page, sides: Record<string, string>): Promise<void> {
  for (const [id, text] of Object.entries(sides)) {
    await page.fill(`#${id}`, text);
    await page.keyboard.press("Enter");
  }
}

/** A place in the picture, as fractions of its width and height. */
export type Spot = [number, number];

export async function pixelsOf(page: Page, ...spots: Spot[]): Promise<{ x: number; y: number }[]> {
  const { x, y, width, height } = await page.$eval("#map", (map) => map.getBoundingClientRect().toJSON());
  return spots.map(([across, down]) => ({ x: x + across * width, y: y + down * height }));
}

/** Presses at the first spot and moves through the others, and leaves the button down. */
export async function pull(page: Page, ...spots: Spot[]): Promise<void> {
  for (const [i, { x, y }] of (await pixelsOf(page, ...spots)).entries()) {
    await page.mouse.move(x, y);
    if (i === 0) await page.mouse.down();
  }
}

export async function drag(page: Page, ...spots: Spot[]): Promise<void> {
  await pull(page, ...spots);
  await page.mouse.up();
}

/** What is in sight: the least x and y, and then the greatest. */
export async function sightOf(page: Page): Promise<number[]> {
  return (new URLSearchParams((await copiedLink(page)).split("#")[1]).get("view") ?? "")
    .split(",")
    .map(Number);
}

export function copiedLink(page: Page): Promise<string> {
  return page.evaluate(
    () =>
      new Promise<string>((resolve) => {
        navigator.clipboard.writeText = async (text) => resolve(text);
        document.getElementById("copy-link")?.click();
      }),
  );
}

/** Each step lists where the fingers are, or is a rest in milliseconds. They all lift at the end. */
export async function touch(page: Page, ...steps: (Spot[] | number)[]): Promise<void> {
  const session = await page.context().newCDPSession(page);
  const { x, y, width, height } = await page.$eval("#map", (map) => map.getBoundingClientRect().toJSON());
  // The events carry their own times, so that a busy machine does not turn a swipe into a rest.
  let [timestamp, fingers] = [Date.now() / 1000, 0];
  for (const spots of [...steps, []]) {
    timestamp += (typeof spots === "number" ? spots : 20) / 1000;
    if (typeof spots === "number") continue;
    const touchPoints = spots.map(([across, down], id) => ({
      x: x + across * width,
      y: y + down * height,
      id,
    }));
    const type = spots.length === 0 ? "touchEnd" : spots.length > fingers ? "touchStart" : "touchMove";
    fingers = spots.length;
    await session.send("Input.dispatchTouchEvent", { type, touchPoints, timestamp });
  }
}

/** Whether the layer over the points leaves each spot clear, as it does inside the region. */
export function clearAt(page: Page, ...spots: Spot[]): Promise<boolean[]> {
  return page.evaluate(async (spots) => {
    await new Promise(requestAnimationFrame);
    const canvas = document.getElementById("marks") as HTMLCanvasElement;
    const context = canvas.getContext("2d");
    return spots.map(
      ([x, y]) => context?.getImageData(x * canvas.width, y * canvas.height, 1, 1).data[3] === 0,
    );
  }, spots);
}

export async function downloaded(
  page: Page,
  button: string,
  encoding: BufferEncoding = "utf8",
): Promise<string> {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return readFileSync(await download.path(), encoding);
}
