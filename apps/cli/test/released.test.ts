/** Files that the first release's `crcp build` wrote, and what its `crcp query` printed for them. */
import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { crcp, folder, query, read, records, rounded } from "./command.js";

cpSync(new URL("fixtures/v1", import.meta.url), folder, { recursive: true });

test.each(Object.entries<string>(JSON.parse(read("answers.json"))))(
  "query %s prints what it did",
  async (words, printed) => {
    const { status, stdout } = await crcp(`query ${words.replace(".crcp", ".crcp.gz")}`);
    expect([status, rounded(stdout)]).toEqual([0, rounded(printed)]);
  },
);

test("a structure of the paper answers from its old file, without being indexed anew", async () => {
  const { stdout, stderr } = await crcp("query rectangle.crcp.gz --box 3,50,5,52 --format json");
  const [exact] = await query("ships.csv --metric l1 --weights 1,2 --box 3,50,5,52");
  expect(stderr).not.toContain("anew");
  expect(JSON.parse(stdout).distance).toBeLessThanOrEqual(1.5 * Number(exact.distance));
});

test.each([
  "query --around 52,179,150km --top 3",
  "query --grid 90",
  "query --per color --max-distance 30km",
  "nearest --summary",
])("an old file answers %s as its data file does", async (words) => {
  const lines = await records(`${words} globe.crcp.gz`);
  expect(lines.length).toBeGreaterThan(2);
  const fresh = await records(`${words} ships.csv --coords lat,lon --max-gap time=3h`);
  // The file holds the sines that its own release worked out.
  expect(rounded(JSON.stringify(lines))).toBe(rounded(JSON.stringify(fresh)));
});
