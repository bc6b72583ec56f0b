import { describe, expect, test } from "vitest";
import type { ReadOptions } from "../src/index.js";
import { pointsOf, read } from "./samples.js";

const table = (values: string[]): string =>
  `x,y,label,t\n${values.map((t, i) => `0,0,c${i},"${t}"\n`).join("")}`;

async function times(values: string[], dateOrder?: ReadOptions["dateOrder"]) {
  const data = await read(table(values), { extraAxes: ["t"], dateOrder });
  return { iso: pointsOf(data).map((point) => new Date(point[3]).toISOString().slice(0, 16)), ...data };
}

test.each([
  ...["2024-09-03T13", "20240903T1300Z", "20240903T13", "2024-09-03T1500+02", "2024-09-03T13:00:00Z[UTC]"],
  ...["Tue Sep  3 13:00:00 2024", "Tue Sep 03 15:00:00 CEST 2024", "Tue Sep 03 13:00:00 +0000 2024"],
  ...["Sept 3, 2024 1:00 p.m.", "Sept. 3rd, 2024 1 PM", "3 Sept 2024 1:00 P.M. UTC", "2024-Sep-03 13:00"],
  ...["03/Sep/2024:08:00:00 -0500", "03SEP2024:13:00:00", "2024年9月3日 13:00", "3. 9. 2024 13:00"],
])("%s is read", async (text) => expect((await times([text])).iso).toEqual(["2024-09-03T13:00"]));

describe("the year first", () => {
  test.each(["/", "-", "."])("24%s01 is read under the option", async (mark) => {
    const dates = ["24/01/31", "24/02/02", "2024/03/04"].map((date) => date.replaceAll("/", mark));
    const { iso, warnings } = await times(dates, "ymd");
    expect([iso, warnings]).toEqual([["2024-01-31T00:00", "2024-02-02T00:00", "2024-03-04T00:00"], []]);
  });

  test("a column that it fits better is refused, and no other", async () => {
    for (const dates of [
      ["24/01/31", "24/02/01"],
      ["24.01.31", "24.02.01"],
    ]) {
      await expect(times(dates)).rejects.toThrow('`dateOrder: "ymd"`');
      expect((await times(dates, "dmy")).warnings).toEqual([]);
    }
    expect((await times(["31/01/24", "01/02/24"])).warnings).toEqual([]);
  });

  test.each(["99/01/31", "24-01-31", "10/11/12"])("%s is refused with the option that reads it", (date) =>
    expect(times([date])).rejects.toThrow('`dateOrder: "ymd"`'),
  );
});

test("an order that is asked for holds between dots too", async () => {
  expect((await times(["01.02.2024"], "mdy")).iso).toEqual(["2024-01-02T00:00"]);
});

describe("a filter", () => {
  const rows = async (values: string[], value: string, negate?: boolean): Promise<number[]> => [
    ...(await read(table(values), { where: [{ column: "t", value, negate }] })).rows,
  ];
  const stamps = [
    "2014-08-09 23:59:59.999",
    "2014-08-10 00:00",
    "2014-08-10T23:59:59Z",
    "2014-08-11",
    "soon",
  ];

  test("takes a date for its whole day", async () => {
    expect(await rows(stamps, "2014-08-10")).toEqual([2, 3]);
    expect(await rows(stamps, "10 Aug 2014", true)).toEqual([1, 4, 5]);
  });

  test("matches a time however it is spelled", async () => {
    expect(await rows(stamps, "2014-08-10T02:00+02:00")).toEqual([2]);
    expect(await rows(["9:05", "09:05:00", "09:06"], "09:05")).toEqual([1, 2]);
  });

  test("never guesses between day and month", async () => {
    const slashed = ["01/02/2024 10:00", "02/01/2024 10:00"];
    expect(await rows(slashed, "01/02/2024")).toEqual([1]);
    expect(await rows([...slashed, "01/13/2024 10:00"], "2024-02-01")).toEqual([2]);
    await expect(rows(slashed, "2024-02-01")).rejects.toThrow("`dateOrder");
  });
});
