/** Opens pages in the Chromium on PATH, from files, and reads what a user would see. */
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Box, Pair } from "@crcp/geometry";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { afterAll, afterEach, beforeEach, expect } from "vitest";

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

export type Open = (name: string, content: string, options?: BrowserContextOptions) => Promise<Page>;

/** Skips the calling file's tests without a browser. A test fails if its page throws or asks for anything. */
export function useBrowser(): Open {
  const required = process.env.CRCP_REQUIRE_BROWSER === "1";
  if (!executablePath && !required) process.stderr.write(`Skipped: ${NO_BROWSER}.\n`);
  const folder = mkdtempSync(join(tmpdir(), "crcp-explorer-"));
  const faults: string[] = [];
  let browser: Browser | undefined;

  beforeEach(({ skip }) => {
    if (executablePath) return;
    if (required) throw new Error(`CRCP_REQUIRE_BROWSER is set, but there is ${NO_BROWSER}`);
    skip(NO_BROWSER);
  });
  afterEach(async () => {
    for (const context of browser?.contexts() ?? []) await context.close();
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  return async (name, content, options) => {
    browser ??= await chromium.launch({ executablePath, args: FLAGS });
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
    const url = pathToFileURL(join(folder, name)).href;
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on(
      "request",
      (request) => request.url() === url || request.url().startsWith("blob:") || faults.push(request.url()),
    );
    writeFileSync(join(folder, name), content);
    await page.goto(url);
    return page;
  };
}

/** The pairs in the answer (`#pair`) or the list (`#top li`), once they have caught up with the box. */
export async function shownPairs(page: Page, selector: string): Promise<Pair[]> {
  await page.waitForSelector('#answer[aria-busy="false"]');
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
  const side = async (name: string, open: number): Promise<number[]> => {
    const fields = await page.locator(`input[id^="${name}-"]`).all();
    const texts = await Promise.all(fields.map((field) => field.inputValue()));
    return texts.map((text) => (text === "" ? open : text.endsWith("Z") ? Date.parse(text) : Number(text)));
  };
  return { min: await side("min", -Infinity), max: await side("max", Infinity) };
}

export async function typeSides(page: Page, sides: Record<string, string>): Promise<void> {
  for (const [id, text] of Object.entries(sides)) {
    await page.fill(`#${id}`, text);
    await page.keyboard.press("Enter");
  }
}

/** Drags between two places of the picture, given as fractions of its width and height. */
export async function drag(page: Page, from: [number, number], to: [number, number]): Promise<void> {
  const { x, y, width, height } = await page
    .locator("#map")
    .evaluate((map) => map.getBoundingClientRect().toJSON());
  await page.mouse.move(x + from[0] * width, y + from[1] * height);
  await page.mouse.down();
  await page.mouse.move(x + to[0] * width, y + to[1] * height, { steps: 6 });
  await page.mouse.up();
}
