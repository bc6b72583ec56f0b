import { gzipSync } from "node:zlib";
import { LimitError, OptionError } from "@crcp/geometry";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DataError, limits, readPoints } from "../src/index.js";
import { pointsOf, read } from "./samples.js";

const PLAIN = "x,y,label\n1.5,2,Café\n-3,4.25,NA\n5,6,Café\n";
const POINTS = [
  ["Café", 1.5, 2],
  ["NA", -3, 4.25],
  ["Café", 5, 6],
];
const utf16 = (text: string): Buffer => Buffer.from(text, "utf16le");

test.each<[string, string | Uint8Array]>([
  ["a byte-order mark", `\uFEFF${PLAIN}`],
  ["UTF-16", utf16(`\uFEFF${PLAIN}`)],
  ["UTF-16 without a mark", utf16(PLAIN)],
  ["big-endian UTF-16", utf16(PLAIN).swap16()],
  ["Windows-1252", Buffer.from(PLAIN, "latin1")],
  ["gzip", gzipSync(PLAIN)],
  ["Windows line ends", PLAIN.replaceAll("\n", "\r\n")],
  ["old Mac line ends", PLAIN.replaceAll("\n", "\r")],
  ["mixed line ends", PLAIN.replace("\n", "\r\n")],
  ["no last line end", PLAIN.trim()],
  ["tabs", PLAIN.replaceAll(",", "\t")],
  ["bars", PLAIN.replaceAll(",", "|")],
  ["single spaces", PLAIN.replaceAll(",", " ")],
  ["aligned spaces", "   x     y  label\n 1.5     2  Café\n  -3  4.25  NA\n   5     6  Café\n"],
  ["semicolons and decimal commas", PLAIN.replaceAll(",", ";").replaceAll(".", ",")],
  ["spaces and decimal commas", PLAIN.replaceAll(",", " ").replaceAll(".", ",")],
  ["quoted decimal commas", PLAIN.replace(/(\d)\.(\d+)/g, '"$1,$2"')],
  ["quotes around everything", PLAIN.replace(/[^,\n]+/g, '"$&"')],
  ["spaces before quotes", PLAIN.replace(/[^,\n]+/g, ' "$&"')],
  ["spaces around everything", PLAIN.replace(/[^,\n]+/g, " $& ")],
  ["capitals in the header", PLAIN.replace("x,y,label", "X,Y,LABEL")],
  ["a title", `Survey of May, 2024\n\n${PLAIN}`],
  ["a title of as many words as columns", `Survey of May\n${PLAIN.replaceAll(",", "\t")}`],
  ["export details", `Instrument,Scope 3,\nRows,3,\n,,\n${PLAIN}`],
  ["comments", `# made, by, hand\n# 1,2,3\n${PLAIN}# the end\n`],
  ["a header written as a comment", `# ${PLAIN.replaceAll(",", " ")}`],
  ["a line that names the separator", `sep=;\n${PLAIN.replaceAll(",", ";")}`],
  ["a row of units", PLAIN.replace("\n", "\nµm,µm,\n")],
  ["dashes for units", PLAIN.replace("\n", "\n-,-,-\n")],
  ["empty rows", PLAIN.replaceAll("\n", "\n\n  \n,,\n")],
  ["a separator at each line's end", PLAIN.replaceAll("\n", ",\n")],
  ["columns named by years", PLAIN.replaceAll("\n", ",2019,2020\n")],
  ["an accent as a separate character", PLAIN.replace("é", "e\u0301")],
  ["exponents and a typographic minus", PLAIN.replace("1.5", "15E-1").replace("-3", "\u22123")],
])("a table saved with %s gives the same points and rows", async (_, content) => {
  const data = await read(content);
  expect(pointsOf(data)).toEqual(POINTS);
  expect([...data.rows]).toEqual([1, 2, 3]);
  expect(data.warnings).toEqual([]);
});

test("the result does not depend on where the stream is cut", async () => {
  const rows = Array.from({ length: 20_000 }, (_, i) => [`é€😀 "${i % 7}",\nnext`, i, i / 8]);
  const text = `label,x,y\r\n${rows.map(([label, x, y]) => `"${String(label).replaceAll('"', '""')}",${x},${y}\r\n`).join("")}`;
  for (const bytes of [Buffer.from(text), utf16(`\uFEFF${text}`)]) {
    async function* pieces(): AsyncGenerator<Uint8Array> {
      for (let at = 0, step = 1; at < bytes.length; at += step, step = (step % 97) + 1)
        yield bytes.subarray(at, at + step);
    }
    expect(pointsOf(await readPoints(pieces()))).toEqual(rows);
  }
});

test("Windows-1252 is recognized however late its first accent comes, and never mixed with UTF-8", async () => {
  const start = `x,y,label\n${"1,2,a\n".repeat(50_000)}`;
  expect((await read(Buffer.from(`${start}1,2,\x80\xe9`, "latin1"))).labels).toEqual(["a", "€é"]);
  const mixed = Buffer.concat([Buffer.from(PLAIN), Buffer.from("1,2,Caf\xe9\n", "latin1")]);
  await expect(read(mixed)).rejects.toThrow("`encoding`");
  expect((await read(Buffer.from("x,y,c\n1,2,\xb3", "latin1"), { encoding: "windows-1250" })).labels).toEqual(
    ["ł"],
  );
});

describe("numbers", () => {
  const xs = async (values: string[], separator = "\t", decimal?: "point" | "comma"): Promise<number[]> => {
    const text = ["x y c".replaceAll(" ", separator), ...values.map((x) => [x, 0, "a"].join(separator))].join(
      "\n",
    );
    return pointsOf(await read(text, { decimal })).map(([, x]) => x as number);
  };

  test("every decimal is read to the nearest double", async () => {
    const digits = fc.stringMatching(/^-?\d{1,12}\.\d{1,12}$/);
    const values = [...fc.sample(digits, { seed: 1, numRuns: 5000 }), "1e-7", "+.5", "5."];
    expect(await xs(values)).toEqual(values.map(Number));
  });

  test("1,234 is refused until the file or an option says what it means", async () => {
    await expect(xs(["1,234", "5"])).rejects.toThrow(/row 1, column "x".*`decimal/);
    await expect(xs(["1,234", "0.5"])).rejects.toThrow("`decimal");
    await expect(xs(["1.234", "0,5"])).rejects.toThrow("`decimal");
    expect(await xs(["1,234", "0,5"])).toEqual([1.234, 0.5]);
    expect(await xs(["1,234", "2,345.5"])).toEqual([1234, 2345.5]);
    expect(await xs(["1.234", "2.345,5"])).toEqual([1234, 2345.5]);
    expect(await xs(["1,234"], ";")).toEqual([1.234]);
    expect(await xs(["1,234"], "\t", "point")).toEqual([1234]);
    expect(await xs(["1\u00a0234,5"])).toEqual([1234.5]);
  });

  test("a word before the first number does not make the column one of times", async () => {
    await expect(xs(["about 1010"])).rejects.toThrow("is not a number");
  });

  test("a second decimal mark is refused, however late it comes", async () => {
    await expect(xs([...Array(40_000).fill("1.234"), "2,5"])).rejects.toThrow(/row 40001.*decimal point/);
  });

  test.each(["0x10", "1e999", "12 m", "#DIV/0!", "(5)", "1.2.3", "-", "1_000", "2²"])(
    "%s is an error that names row and column",
    (text) => expect(xs(["1", text])).rejects.toThrow(/row 2, column "x"/),
  );

  test("a missing value leaves its row out, or is an error when strict", async () => {
    const text = "x,y,c\n1,1,A\nNaN,1,B\n,2,B\nNA,2,B\n4,5,\n4,5,B\n";
    const data = await read(text);
    expect([...data.rows]).toEqual([1, 6]);
    expect(data.warnings).toEqual([
      'left out 3 rows, first row 2: no value in "x"',
      'left out 1 row, first row 5: no value in "c"',
    ]);
    await expect(read(text, { strict: true })).rejects.toThrow('row 2: no value in "x"');
  });
});

describe("times", () => {
  const times = async (values: string[], dateOrder?: "dmy" | "mdy"): Promise<string[]> => {
    const text = `x,y,c,t\n${values.map((t) => `0,0,a,"${t}"\n`).join("")}`;
    const data = await read(text, { extraAxes: ["t"], dateOrder });
    return pointsOf(data).map((point) => new Date(point[3]).toISOString());
  };

  test.each([
    ...["2024-01-31T13:05:00Z", "2024-01-31 13:05", "2024-01-31 13:05:00.000 UTC", "2024/01/31 13:05:00"],
    ...[
      "2024-01-31T18:35:00+05:30",
      "2024-01-31 08:05:00 -0500",
      "2024-01-31 14:05:00+01",
      "20240131T130500Z",
    ],
    ...[
      "31/01/2024 13:05",
      "1/31/2024 1:05:00 PM",
      "1/31/24 1:05 pm",
      "31.01.2024 13:05",
      "31-Jan-2024 13:05",
    ],
    ...["Wed, 31 Jan 2024 13:05:00 GMT", "January 31st, 2024 8:05 AM EST", "2024-01-31 14:05 Europe/Paris"],
    "Wed Jan 31 2024 14:05:00 GMT+0100 (Central European Standard Time)",
  ])("%s is read", async (text) => expect(await times([text])).toEqual(["2024-01-31T13:05:00.000Z"]));

  test.each(["2024-02-30", "2024-01-31 25:00", "2024-01-31 10:61", "2024-01-31 10:00 IST", "soon", "45000"])(
    "%s is refused",
    (text) => expect(times(["2024-01-01", text])).rejects.toThrow(/row 2, column "t"/),
  );

  test("day or month first is settled by any later date or by the option, and never guessed", async () => {
    await expect(times(["01/02/2024"])).rejects.toThrow("`dateOrder");
    await expect(times(["13/02/2024", "02/13/2024"])).rejects.toThrow("row 2");
    expect(await times(["01/02/2024"], "mdy")).toEqual(["2024-01-02T00:00:00.000Z"]);
    const early = Array(20_000).fill("01/02/2024");
    expect((await times(["", ...early, "01/13/2024"]))[0]).toBe("2024-01-02T00:00:00.000Z");
    expect((await times([...early, "13/01/2024"]))[0]).toBe("2024-02-01T00:00:00.000Z");
  });

  test("a time of day counts from midnight", async () => {
    const data = await read("x,y,c,t\n0,0,a,09:59\n", { extraAxes: ["t"] });
    expect([data.axes[2].kind, data.coords[2]]).toEqual(["clock", 599 * 60_000]);
  });
});

describe("columns", () => {
  test.each([
    ["Latitude,Longitude", ["Longitude", "Latitude"], true],
    ["location-long,location-lat", ["location-long", "location-lat"], true],
    ["decimalLatitude,decimalLongitude", ["decimalLongitude", "decimalLatitude"], true],
    ["Lat (°N),Lon (°E)", ["Lon (°E)", "Lat (°N)"], true],
    ["Centroid Y µm,Centroid X µm", ["Centroid X µm", "Centroid Y µm"], false],
    ["x_location,y_location,z_location", ["x_location", "y_location", "z_location"], false],
    ["x_err,y_err,x,y", ["x", "y"], false],
    ["Easting,Northing", ["Easting", "Northing"], false],
  ])("%s are found", async (header, axes, geographic) => {
    const data = await read(`${header},label\n${header.replace(/[^,]+/g, "1")},a\n`);
    expect([data.axes.map(({ name }) => name), data.geographic]).toEqual([axes, geographic]);
  });

  test.each([
    ["x,y,lon,lat,label\n1,2,3,4,a", /"lon,lat" or "x,y".*`coords`/],
    ["x,x,y,label\n1,2,3,a", /"1,y" or "2,y".*`coords`/],
    ["u,v,label\n1,2,a", /`coords` from "u", "v"/],
    ["x,y,p,q\n1,2,a,b", /`color`, from "p" .*, "q" /],
    ["x,y,id\n1,2,a", /`color`, from "id"/],
    ["1,2,a\n3,4,b", /`header: false`/],
    ["1,2;1,1;A\n3,5;4,5;B", /`header: false`/],
  ])("an ambiguous table names the flag that settles it: %j", (text, message) =>
    expect(read(text)).rejects.toThrow(message),
  );

  test("without a header, columns go by number and no row is lost", async () => {
    const expected = [
      ["A", 1.2, 1.1],
      ["B", 3.5, 4.5],
    ];
    expect(pointsOf(await read("1,2;1,1;A\n3,5;4,5;B", { header: false, coords: ["1", "2"] }))).toEqual(
      expected,
    );
    expect(pointsOf(await read("# note\nA 1.2 1.1\nB 3.5 4.5", { coords: ["2", "3"] }))).toEqual(expected);
  });

  test("a misspelled column or value gets the nearest names", async () => {
    await expect(read(PLAIN, { color: "lable" })).rejects.toThrow(
      new OptionError('no column is called "lable"; did you mean "label"?'),
    );
    const data = await read(PLAIN, { where: [{ column: "label", value: "Cafe" }] });
    expect(data.warnings.join()).toContain('did you mean "Café"?');
  });

  test("labels are text, and those that differ only in case get a warning", async () => {
    const data = await read(
      "x,y,c\n0,0,01\n0,0,1\n0,0,NA\n0,0,null\n0,0, NA \n0,0,#f00\n0,0,na\n0,0,__proto__",
    );
    expect(data.labels).toEqual(["01", "1", "NA", "null", "#f00", "na", "__proto__"]);
    expect(data.warnings).toEqual([expect.stringContaining('"na" and "NA" differ only in case')]);
  });

  test("aligned labels keep their single spaces", async () => {
    expect((await read("x   y   cell type\n1   2   CD8+ T\n3   4   NK\n")).labels).toEqual(["CD8+ T", "NK"]);
  });

  test("ids are kept exactly, and filters keep or drop rows", async () => {
    const text = "id,x,y,c,ok\n007,0,0,a,TRUE\n8,0,0,b,false\nŻ😀,0,0,b,true\n9,0,0,c,true\n";
    const where = [
      { column: "ok", value: "true" },
      { column: "c", value: "c", negate: true },
    ];
    const { ids, rows } = await read(text, { color: "c", where });
    expect([[...rows], ids?.at(0), ids?.at(1)]).toEqual([[1, 3], "007", "Ż😀"]);
  });
});

test.each<[string, string | Uint8Array, RegExp]>([
  ["an empty file", "", /empty/],
  ["unquoted decimal commas", "x,y,c\n1,5,2,5,a\n", /row 1 has 5 fields, and the header 3/],
  ["an open quote", 'x,y,c\n1,2,a\n3,4,"b\n5,6,c\n', /line 3: a quoted field is never closed/],
  ["text after a quote", 'x,y,c\n1,2,"a"b\n3,4,"c"\n', /line 2/],
  ["a gap in a table parted by spaces", "x y z c\n1 2 3 a\n1 2 3 a\n1 3 b\n", /row 3 has 3 fields/],
  ["cut gzip", gzipSync(PLAIN).subarray(0, 30), /gzip data is cut short/],
  ["HDF5", Buffer.from("\x89HDF\r\n", "latin1"), /h5ad file cannot be read: file signature/],
  ["a web page", "<!DOCTYPE html><p>Not found", /web page/],
])("%s is refused with its cause", async (_, content, message) => {
  const error = await read(content).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(DataError);
  expect(error.message).toMatch(message);
});

test.each([
  ["a CSV row", 'x,y,c\n1,2,"'],
  ["a line", "x y c\n1 2 a\n1 2 b\n"],
  ["a JSON record", '[{"x": "'],
])("%s that never ends is refused at the limit", async (_, start) => {
  let sent = 0;
  async function* endless(): AsyncGenerator<Uint8Array> {
    yield Buffer.from(start);
    for (const piece = Buffer.alloc(1 << 16, "a"); ; sent += piece.length) yield piece;
  }
  await expect(readPoints(endless())).rejects.toThrow(LimitError);
  expect(sent).toBeLessThan(3 * limits.lineLength);
});
