/** Quotes, comments and headers of delimited text, as programs really write them. */
import { describe, expect, test } from "vitest";
import { readPoints } from "../src/index.js";
import { pointsOf, read } from "./samples.js";

const tabs = (...lines: string[]): string => `${lines.join("\n").replaceAll("|", "\t")}\n`;
const xsOf = async (...given: Parameters<typeof read>) => pointsOf(await read(...given)).map(([, x]) => x);

describe("quotes", () => {
  const stray = ["note|x|y|label", '"5 km north|1|0|a', "pond|2|0|b", 'core 12"|3|0|a', "field|4|0|b"];

  test.each(["\t", ",", ";"])("two stray quotes swallow no rows parted by %j", async (separator) => {
    const data = await read(tabs(...stray).replaceAll("\t", separator), { id: "note" });
    expect([[...data.rows], data.ids?.at(0), data.ids?.at(2)]).toEqual([
      [1, 2, 3, 4],
      '"5 km north',
      'core 12"',
    ]);
    expect(data.notices.join()).toContain("quotes are read as text");
  });

  test.each(['"Big" Lake', '"never closed', '12" pipe'])(
    "%s is text between tabs, early or late",
    async (note) => {
      for (const before of [0, 20_000]) {
        const plain = Array(before).fill('pond|0|0|"a"');
        const data = await read(tabs(stray[0], ...plain, `${note}|1|0|b`, ...plain, "end|2|0|a"), {
          id: "note",
        });
        expect([data.rows.length, data.ids?.at(before)]).toEqual([2 * before + 2, note]);
        expect(data.labels.toSorted()).toEqual(["a", "b"]);
      }
    },
  );

  test.each(["\t", ","])("a real field of several lines stays one value between %j", async (separator) => {
    const text = tabs("x|y|label", '1|0|"one|two|three', 'four"', "2|0|b").replaceAll("\t", separator);
    const data = await read(text);
    expect([[...data.rows], data.notices, data.warnings]).toEqual([[1, 2], [], []]);
  });

  test("a tab in quotes stays in its value, though every row has one", async () => {
    expect((await read(tabs("x|y|label", '1|0|"a|b"', '2|0|"a|c"').trim())).labels).toEqual(["a\tb", "a\tc"]);
  });

  test("a file that quotes other fields is refused until the option settles it", async () => {
    const text = tabs('"note"|x|y|label', ...stray.slice(1));
    await expect(read(text)).rejects.toThrow(/line 2: .*`quote: "none"`/);
    expect(await xsOf(text, { quote: "none" })).toEqual([1, 2, 3, 4]);
    expect(await xsOf(tabs(...stray), { quote: "double" })).toEqual([3, 4]);
  });

  test("the caller's bytes stay as they were", async () => {
    const text = 'x,y,label\n1,2,"a ""b"""\n3,4,c\n';
    const bytes = Buffer.from(text);
    expect([(await readPoints(bytes)).labels, String(bytes)]).toEqual([['a "b"', "c"], text]);
  });

  test("single quotes are known by the header", async () => {
    expect(pointsOf(await read("'x','y','label'\n1,2,'a, b'\n"))).toEqual([["a, b", 1, 2]]);
  });
});

describe("comments", () => {
  test.each([
    ["x,y,label\n1,0,a\n# 2,0,b\n3,0,b"],
    ["x,y,label\n1,0,a\n# moved, see notes, 2024\n3,0,b"],
    ["x,y,label\n1,0,a\n# moved, by 2, 3, 4, 5\n3,0,b"],
  ])("a line that is commented out is no point, and a notice says so: %j", async (text) => {
    expect(await xsOf(text)).toEqual([1, 3]);
    expect((await read(text)).notices.join()).toContain("took 1 line for comments");
  });

  test.each([
    ["id,x,y,label\np1,1,0,a\n#p2,2,0,b\np3,3,0,b", "#"],
    ["label,x,y\na,1,0\n//b,2,0\nb,3,0", "//"],
  ])("a whole row is never dropped on a guess: %j", async (text, comment) => {
    await expect(read(text)).rejects.toThrow(/row 2 starts with .*`comment: "none"`/);
    expect([await xsOf(text, { comment }), await xsOf(text, { comment: "none" })]).toEqual([
      [1, 3],
      [1, 2, 3],
    ]);
  });

  test("a name may start with a number sign", async () => {
    expect(await xsOf("name,x,y,label\n#4 Pier,1,0,a\n5 Pier,2,0,b")).toEqual([1, 2]);
  });

  test("a comment below the header is not taken for it", async () => {
    expect(await xsOf("x,y,label\n# x, y, and no more\n1,0,a\n3,0,b")).toEqual([1, 3]);
  });

  test.each([
    ["label,x,y\n#ff0000,1,0\nred,2,0", undefined],
    ["#ff0000,1,0\n#00ff00,2,0", { coords: ["2", "3"] }],
    ["label,x,y\n#1,1,0\n#2,2,0", undefined],
    ['label,x,y\n"#p1",1,0\n"p2",2,0', undefined],
    ["label,x,y\n#p1,1,0\np2,2,0", { comment: "none" }],
  ])("a label may start with #: %j", async (text, options) => {
    expect([await xsOf(text, options), (await read(text, options)).warnings]).toEqual([[1, 2], []]);
  });

  test("a doubtful row stays, with a warning that names the option", async () => {
    const text = "label,x,y\n#rain,1,0\nsun,2,0";
    expect(await xsOf(text)).toEqual([1, 2]);
    expect((await read(text)).warnings).toEqual([expect.stringContaining('`comment: "#"`')]);
    expect(await xsOf(text, { comment: "#" })).toEqual([2]);
  });
});

describe("headers", () => {
  test.each([
    '"x" "y" "k"\n"7" 1 2 "a"\n"3" 3 4 "b"\n',
    "x y k\n1 1 2 a\n2 3 4 b\n",
    "x\ty\tk\nAAC-1\t1\t2\ta\nAAG-1\t3\t4\tb\n",
    '"x","y","k"\n"1",1,2,"a"\n"2",3,4,"b"\n',
  ])("row names may make the header one short: %j", async (text) => {
    const data = await read(text);
    expect(pointsOf(data)).toEqual([
      ["a", 1, 2],
      ["b", 3, 4],
    ]);
    expect(data.idColumn).toBe("row_names");
  });

  test.each(["x,y,k\n1,5,2,a\n2,5,4,b\n", "k x y\nNew York 1 2\nLos Angeles 3 4\n"])(
    "a separator in a value is not taken for row names: %j",
    (text) => expect(read(text)).rejects.toThrow("row 1 has 4 fields"),
  );

  test("several rows of names are one header, and any of their names works", async () => {
    const text = `LABEL,ID,TRACK_ID,POSITION_X,POSITION_Y,RADIUS
Label,Spot ID,Track ID,X,Y,Radius\nLabel,Spot ID,Track ID,X,Y,R\n,,,( ),( ),\nID1,1,7,1,2,5\nID2,2,8,3,4,6\n`;
    for (const coords of [undefined, ["X", "Y"], ["POSITION_X", "POSITION_Y"], ["POSITION_X", "Y"]]) {
      expect(pointsOf(await read(text, { coords }))).toEqual([
        ["7", 1, 2],
        ["8", 3, 4],
      ]);
    }
    expect((await read(text, { color: "R" })).labels).toEqual(["5", "6"]);
  });

  test("a row of types is part of the header", async () => {
    expect(await xsOf("NAME,X,Y,cluster\nTYPE,numeric,numeric,group\nc,1,2,a\n")).toEqual([1]);
  });

  test("a last row of totals is no point", async () => {
    const text = "label,x,y\nsum,1,0\nb,2,0\nTotal,3,0\n\n";
    expect([await xsOf(text), await xsOf(text, { keepFlagged: true })]).toEqual([
      [1, 2],
      [1, 2, 3],
    ]);
  });

  test("files joined end to end keep all their points", async () => {
    expect(await xsOf("x,y,label\n1,0,a\nx,y,label\n2,0,b\n")).toEqual([1, 2]);
  });
});

test("a stream of text is read, wherever it is cut", async () => {
  async function* pieces(): AsyncGenerator<string> {
    yield* "x,y,label\n1,2,é😀\n".split("");
  }
  expect(pointsOf(await readPoints(pieces()))).toEqual([["é😀", 1, 2]]);
});

test("a separator may be past ASCII", async () => {
  expect(pointsOf(await read('x§y§label\n1§2§"a§b"\n', { delimiter: "§" }))).toEqual([["a§b", 1, 2]]);
});

test("Shift JIS is recognized", async () => {
  const name = Buffer.from("82b382a282bd82dc8e7382c682c282ad82ce8e73", "hex");
  expect((await read(Buffer.concat([Buffer.from("x,y,label\n1,2,"), name, name]))).labels).toEqual([
    "さいたま市とつくば市".repeat(2),
  ]);
});

test.each(["x,y,label\n1,2,a\n", '{"x":1,"y":2,"label":"a"}\n'])(
  "endless blank lines after %j are refused",
  async (start) => {
    async function* endless(): AsyncGenerator<Uint8Array> {
      yield Buffer.from(start);
      for (const piece = Buffer.alloc(1 << 16, "\n"); ; ) yield piece;
    }
    await expect(readPoints(endless())).rejects.toThrow("10,000,000 blank lines");
  },
);

test("the spaces in a lone line geometry are no separators", async () => {
  const { columns } = await read('name,wkt\nOuse,"LINESTRING (5 1, 10 2)"\n', {
    shapes: true,
    colorless: true,
  });
  expect(columns.slice(0, 2)).toEqual(["name", "wkt"]);
});
