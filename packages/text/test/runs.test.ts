import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { cellsOf, contextOf, looseText } from "@crcp/table";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
// @ts-expect-error a script without types
import { assemble } from "../../joins/assembly/assemble.mjs";
import { openCsv } from "../src/csv.js";
import * as runs from "../src/runs.js";

test("the compiled bytes are those of the source", async () => {
  const path = (name: string): string => fileURLToPath(new URL(name, import.meta.url));
  expect(readFileSync(path("../src/vector-bytes.ts"), "utf8").replaceAll("\r", "")).toBe(
    await assemble(path("../assembly")),
  );
});

test.each([",", "\t"])("vector instructions change no field and no line between %j", async (separator) => {
  const plain = fc.constantFrom("1", "-2.5", "a b", "", "é", `-${"1".repeat(40)}`);
  const odd = fc.constantFrom(
    '"q"',
    "=1",
    "-1+1",
    `-${"1".repeat(40)}*2`,
    "a;=b",
    "+",
    " @",
    "\x07",
    "\u202e",
    "＝",
    "#fff",
    "y",
  );
  const field = fc.oneof({ arbitrary: plain, weight: 12 }, { arbitrary: odd, weight: 1 });
  const other = fc.constantFrom([], ["x", "y", "z"], ["# note"], ["1", "2"]);
  const rows = fc.sample(
    fc.oneof({ arbitrary: fc.tuple(field, field, field), weight: 20 }, { arbitrary: other, weight: 1 }),
    { seed: 1, numRuns: 3000 },
  );
  const text = [["x", "y", "z"], ["1", "2", "3"], ...rows, []].map((row) => row.join(separator)).join("\n");
  const read = async (wanted: number[]): Promise<unknown[]> => {
    async function* chunks(): AsyncGenerator<Buffer> {
      yield Buffer.from(text);
    }
    const table = await openCsv(chunks(), text, { ...contextOf({ delimiter: separator }), lines: separator });
    const cells = [];
    for await (const { vectors, lines } of table.batches(wanted)) {
      cells.push((lines ? [looseText(lines)] : vectors).map((vector) => cellsOf(vector)));
    }
    return cells;
  };
  const spy = vi.spyOn(runs, "runsOf");
  const fast = [await read([0, 1, 2]), await read([])];
  expect(spy).toHaveReturnedWith(expect.objectContaining({ ends: expect.any(Int32Array) }));
  spy.mockReturnValue(undefined);
  const slow = [await read([0, 1, 2]), await read([])];
  spy.mockRestore();
  expect(fast).toEqual(slow);
});
