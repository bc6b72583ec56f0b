import { describe, expect, it } from "vitest";
import { OptionError } from "../src/index.js";
import { checkOptions, joinMessages, msg, option, pickOptions } from "../src/internal.js";

const SCHEMA = {
  maxDistance: { kind: "number" },
  top: { kind: "count" },
  color: { kind: "text", repeat: true },
  prepare: { kind: "list", repeat: true },
  decimal: { kind: "text", choices: ["point", "comma"] },
} as const;

describe("a message", () => {
  const inner = msg`add ${option("dateOrder", "dmy")}`;

  it("keeps its options as data when it is nested or joined", () => {
    const whole = joinMessages([msg`${"`maxBytes`.csv"}: ${inner}`, option("strict")], ", or ");
    expect(whole.spell(({ option, value }) => `<${option}=${value}>`)).toBe(
      "`maxBytes`.csv: add <dateOrder=dmy>, or <strict=undefined>",
    );
  });

  it("is spelled for programs in an error, which also keeps it and its place", () => {
    const error = new OptionError(inner, { code: "dates", file: "a.csv", row: 3 });
    expect(error.message).toBe('add `dateOrder: "dmy"`');
    expect(error.text.spell(({ option }) => option)).toBe("add dateOrder");
    expect([error.code, error.place]).toEqual(["dates", { file: "a.csv", row: 3 }]);
  });
});

describe("a schema", () => {
  it.each([
    [{ maxDistanse: 1 }, 'ask has no option "maxDistanse"; did you mean `maxDistance`?'],
    [{ constructor: 1 }, 'ask has no option "constructor"'],
    [{ maxDistance: Number.NaN }, "`maxDistance` must be a number that is not negative, but is NaN"],
    [{ top: 1.5 }, "`top` must be a whole number above 0, but is 1.5"],
    [{ color: ["a", null] }, "`color` must be text or a number, but is null"],
    [{ prepare: [[0, 1], 2] }, "`prepare` must be a list, but is 2"],
    [{ decimal: "dot" }, '`decimal` must be one of point, comma, but is "dot"'],
    [3, "the options of ask must be an object, but are 3"],
  ])("refuses %j", (options, message) => {
    expect(() => checkOptions(options, SCHEMA, "ask")).toThrow(message);
  });

  it("takes one value or several where an option repeats, and passes over what is undefined", () => {
    const several = { color: ["a", 2], prepare: [[0, 1]] };
    for (const options of [
      undefined,
      { color: "a", prepare: [0, 1], top: Infinity, x: undefined },
      several,
    ]) {
      expect(() => checkOptions(options, SCHEMA, "ask")).not.toThrow();
    }
  });

  it("picks its own options", () => {
    expect(pickOptions({ top: 2, other: 3 }, SCHEMA)).toEqual({ top: 2 });
  });
});
