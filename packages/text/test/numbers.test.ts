import { cellsOf, looseText, take, vectorFrom } from "@crcp/table";
import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeCsv } from "../src/write/csv.js";
import { joinInVectors, spellInVectors } from "../src/write/vectors.js";

test("a number is spelled exactly as String spells it", () => {
  const sample = <T>(values: fc.Arbitrary<T>): T[] => fc.sample(values, { seed: 1, numRuns: 2000 });
  const wholes = sample(fc.integer());
  const powers = Array.from({ length: 30 }, (_, i) => Number(`1e${i - 8}`));
  const values = [
    ...sample(fc.double({ noNaN: true })),
    ...wholes.flatMap((whole, i) => [
      whole,
      whole / 10 ** (i % 16),
      Math.sqrt(i) * 10 ** ((i % 22) - 7),
      whole / 2 ** (i % 40),
    ]),
    ...powers.flatMap((power) => [power, power * (1 - 2 ** -53), power * (1 + 2 ** -52)]),
    ...[0.1 + 0.2, 0.5, 2 ** 31, 2 ** 53, -0, 999_999_999_999_999.9],
  ];
  expect(cellsOf(looseText(spellInVectors(Float64Array.from([NaN, ...values]))))).toEqual([
    "",
    ...values.map(String),
  ]);
});

test("a long batch, which WebAssembly writes, has the lines of many short ones", async () => {
  const length = 700;
  const codes = Int32Array.from({ length }, (_, i) => (i % 6) - 1);
  const labels = ["", "=1+1", 'a "b", c', "é".repeat(40), "sixteen letters."];
  const vectors = [
    vectorFrom(
      "number",
      Float64Array.from(codes, (code, i) => [NaN, -i / 7, 0.5, 1e-9 * i, Infinity, -0][code + 1]),
    ),
    vectorFrom("text", { codes, labels }),
    vectorFrom(
      "integer",
      codes.map((code, i) => code * i ** 3),
    ),
  ];
  const written = async (size) => {
    const batches = Array.from({ length: length / size }, (_, batch) => ({
      vectors: vectors.map((vector) =>
        take(
          vector,
          Int32Array.from({ length: size }, (_, i) => batch * size + i),
        ),
      ),
    }));
    const chunks = [];
    for await (const chunk of encodeCsv(["x", "label", "n"], batches, ",", false)) chunks.push(chunk);
    return Buffer.concat(chunks).toString();
  };
  const whole = await written(length);
  expect(whole.split("\n").slice(1, 4)).toEqual([",,0", "-0.14285714285714285,,0", "0.5,'=1+1,8"]);
  expect(whole).toBe(await written(7));
});

test("lines that do not fit the memory of WebAssembly are left to JavaScript", () => {
  const bytes = new Uint8Array(100_000).fill(97);
  const column = (size) => ({ bytes, starts: new Int32Array(1000), ends: new Int32Array(1000).fill(size) });
  expect(joinInVectors([column(100), column(0)], 44)).toHaveLength(102_000);
  expect(joinInVectors([column(bytes.length)], 44)).toBeUndefined();
});
