/** Values that files spread over columns, spell in their own way, or mark as bad. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { ReadOptions } from "../src/index.js";
import { pointsOf, read } from "./samples.js";

const places = async (text: string, options?: ReadOptions): Promise<number[][]> =>
  pointsOf(await read(text, options)).map(([, ...coords]) =>
    coords.map((value) => Number(Number(value).toFixed(6))),
  );
const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

describe("degrees", () => {
  test.each([
    [`12°30'36"S`, `7°15'W`],
    ["12° 30′ 36.0″ S", "7° 15′ 0″ W"],
    ["S 12 30 36", "W 7 15"],
    ["-12:30:36", "-7:15:00"],
    ["12d30m36s S", "7d15m West"],
    ["12°30,6'S", "7.25°w"],
    ["12.51S", "W7.25"],
    ["-12.51°", "−7º15'00''"],
  ])("%s and %s are read", async (lat, lon) => {
    expect(await places(`lat,lon,kind\n${quoted(lat)},${quoted(lon)},a\n`)).toEqual([[-7.25, -12.51]]);
  });

  test("less than one degree keeps its sign", async () => {
    expect(await places("lat,lon,kind\n-0°30',0 45 W,a\n")).toEqual([[-0.75, -0.5]]);
  });

  test.each([
    ["7.25 W", "exchanged"],
    ["-7.25 N", "sign"],
    ["7°61'N", "not a number"],
    ["7.5°10'N", "not a number"],
  ])("the latitude %s is refused", (lat, cause) =>
    expect(read(`lat,lon,kind\n${lat},1,a\n`)).rejects.toThrow(cause),
  );

  test.each([
    "lat,N/S,lon,E/W,kind\n12.51,S,7.25,W,a",
    "Latitude,Longitude,GPSLatitudeRef,GPSLongitudeRef,kind\n12.51,7.25,South,West,a",
    "lat,hemisphere,lon,hemisphere,kind\n-12.51,S,7.25,W,a",
    "lat_deg,lat_min,lat_sec,lat_dir,lon_deg,lon_min,lon_dir,kind\n12,30,36,S,7,15,W,a",
    "latitudeE7,longitudeE7,kind\n-125100000,-72500000,a",
    'kind,Geo Point\na,"-12.51, -7.25"',
    'kind,Location 1\na,"5 Quay St\nPort\n(-12.51, -7.25)"',
    'kind,lonlat\na,"-7.25 -12.51"',
    "kind;position\na;12°30'36\"S 7°15'W",
  ])("%j is one place", async (text) => expect(await places(text)).toEqual([[-7.25, -12.51]]));

  test("a direction of travel is no hemisphere", async () => {
    expect(await places("lon,lat,wind,kind\n1,2,S,a\n")).toEqual([[1, 2]]);
  });

  test("a row without a position of its own takes its center", async () => {
    const elements = [
      { type: "node", lat: 5, lon: 6 },
      { type: "way", center: { lat: 7, lon: 8 } },
    ];
    expect(await places(JSON.stringify(elements))).toEqual([
      [6, 5],
      [8, 7],
    ]);
  });

  test("exchanged columns are refused, though a few rows would pass", async () => {
    const text = "lon,lat,kind\n30,100,a\n31,101,b\n32,102,a\n33,80,b\n";
    await expect(read(text)).rejects.toThrow("most rows");
  });
});

describe("flagged rows", () => {
  const rows = async (text: string, options?: ReadOptions): Promise<number[]> => [
    ...(await read(text, options)).rows,
  ];
  const movebank = "visible,location_long,location_lat,animal\ntrue,1,1,a\nFALSE,2,2,b\n,3,3,b\n";

  test("are left out with a notice that stays, unless an option decides", async () => {
    const { rows: kept, idleRows = [], remarks } = await read(movebank, { strict: true });
    expect([[...kept], [...idleRows], remarks?.map(({ level }) => level)]).toEqual([[1, 3], [2], ["choice"]]);
    expect(await rows(movebank, { keepFlagged: true })).toEqual([1, 2, 3]);
    expect(await rows(movebank, { where: [{ column: "visible", value: "false" }] })).toEqual([2]);
  });

  test("include 0,0 on the globe, and only there", async () => {
    const text = "lon,lat,kind\n0,0,a\n0,1,b\n1,0,a\n";
    expect(await rows(text)).toEqual([2, 3]);
    expect(await rows(text, { keepFlagged: true })).toEqual([1, 2, 3]);
    expect(await rows(text, { geographic: false })).toEqual([1, 2, 3]);
  });

  test("a file with no usable row is refused", () =>
    expect(read("x,y,kind\n,1,a\nNA,2,b\n")).rejects.toThrow(
      'every row is left out, as row 1 is: no value in "x"',
    ));
});

describe("times", () => {
  const times = async (text: string, name = "time"): Promise<string[]> =>
    pointsOf(await read(text, { extraAxes: [name] })).map((point) =>
      new Date(point[3]).toISOString().slice(0, 16),
    );

  test.each([
    ["date,time", "2023-03-14,09:30", "time"],
    ["UTC_Time,UTC_Date", "9:30:00 AM,14.03.2023", "UTC_Time"],
    ["service_date,arrival_time", "20230313,33:30:00", "arrival_time"],
    ["year,month,day,time", "2023,3,14,09:30", "time"],
  ])("a time of day goes with its date in %s", async (header, row, name) => {
    expect(await times(`x,y,kind,${header}\n0,0,a,${row}\n`, name)).toEqual(["2023-03-14T09:30"]);
  });

  test("a later date settles the order for the times before it", async () => {
    const text = "x,y,kind,date,time\n0,0,a,03/04/2023,09:30\n0,0,a,03/14/2023,10:00\n";
    expect(await times(text)).toEqual(["2023-03-04T09:30", "2023-03-14T10:00"]);
  });

  test("a time of day finds its date though the first blocks have none", async () => {
    const text = `x,y,kind,date,time\n${"0,0,a,2023-03-01,\n".repeat(40_000)}0,0,a,2023-03-14,09:30\n`;
    expect(await times(text)).toEqual(["2023-03-14T09:30"]);
  });

  test("a timetable runs past midnight", async () => {
    expect((await places("x,y,kind,t\n0,0,a,26:15:00\n", { extraAxes: ["t"] }))[0][2]).toBe(
      26.25 * 3_600_000,
    );
  });

  test("ISO 8601 is read from its bytes as Date reads it", async () => {
    const dates = fc.sample(fc.date({ min: new Date(-3e12), max: new Date(8e12), noInvalidDate: true }), {
      seed: 1,
      numRuns: 300,
    });
    const texts = dates.map((date, i) => date.toISOString().replace("Z", ["Z", "+05:30", "-11:00"][i % 3]));
    const { values } = await read(`x,y,kind,t\n${texts.map((text) => `0,0,a,${text}\n`).join("")}`, {
      keepValues: ["t"],
    });
    expect([...(values?.[0].values ?? [])]).toEqual(texts.map(Date.parse));
  });
});

describe("numbers", () => {
  test("doubles come back exactly from all their digits", async () => {
    const doubles = fc.sample(fc.double({ min: 1e-3, max: 1e17, noNaN: true }), { seed: 2, numRuns: 3000 });
    const texts = [
      ...doubles.flatMap((x) => [String(x), x.toPrecision(19)]),
      "9007199254740993",
      "0.5",
      "4503599627370497.5",
    ];
    const { coords } = await read(`x,y,kind\n${texts.map((text) => `${text},0,a\n`).join("")}`);
    expect([...coords].filter((_, i) => i % 2 === 0)).toEqual(texts.map(Number));
  });

  test("an infinite coordinate is missing, and any other infinity is a number", async () => {
    const { rows, values } = await read("x,y,kind,p\ninf,0,a,1\n1,2,a,-Inf\n3,4,b,1e-300\n", {
      keepValues: ["p"],
    });
    expect([[...rows], [...(values?.[0].values ?? [])]]).toEqual([
      [2, 3],
      [-Infinity, 1e-300],
    ]);
  });

  test.each([
    ["Centroid X µm,Centroid Y µm,class\n1,2,a", "µm"],
    ["x (nm),y (nm),class\n1,2,a", "nm"],
    ["x_px,y_px,class\n1,2,a", "px"],
    ["x,y,class\nmicrons,microns,\n1,2,a", "µm"],
    ["Position X,Position Y,Unit,Category\n1,2,um,Spot", "µm"],
    ["cm_x,cm_y,class\n1,2,a", undefined],
  ])("%j is in %s", async (text, unit) => expect((await read(text)).unit).toBe(unit));

  test("coordinates in two units are converted or refused", async () => {
    const text = "x_um,y_um,z_nm,z_px,class\n1,2,500,3,a\n";
    expect(await places(text, { coords: ["x_um", "y_um", "z_nm"] })).toEqual([[1, 2, 0.5]]);
    await expect(read(text, { coords: ["x_um", "y_um", "z_px"] })).rejects.toThrow("is in px");
  });

  test.each(["axis-0,axis-1", "centroid-0,centroid-1"])("%s are coordinates", async (header) => {
    expect(await places(`index,${header},class\n0,5,6,a\n`)).toEqual([[5, 6]]);
  });
});

describe("colors", () => {
  test("several columns give one color, and no two pairs of values share one", async () => {
    const text = "x,y,p,q\n0,0,a,1\n0,0,b,1\n0,0,a,1\n0,0,a / b,c\n0,0,a,b / c\n0,0,a,\n";
    const { labels, colors, colorColumn } = await read(text, { color: ["p", "q"] });
    expect([labels.slice(0, 3), [...colors], colorColumn]).toEqual([
      ["a / 1", "b / 1", "a / b / c"],
      [0, 1, 0, 2, 3],
      "p / q",
    ]);
  });

  test("a column that numbers the rows of each image is not the color", async () => {
    const rows = ["i", "j"]
      .flatMap((image) => [1, 2, 3].map((label) => `${image},${label},0,0,t${label % 2}\n`))
      .join("");
    expect((await read(`image,label,x,y,phenotype\n${rows}`)).colorColumn).toBe("phenotype");
    await expect(read(`image,label,x,y,niche\n${rows}`)).rejects.toThrow('"label" only numbers the rows');
    expect((await read(`image,mmsi,x,y,type\n${rows}`)).colorColumn).toBe("mmsi");
  });

  test("7 and 7.0 are one ship", async () => {
    expect((await read("x,y,mmsi\n0,0,7\n0,0,7.0\n0,0,8.0\n")).labels).toEqual(["7", "8"]);
    expect((await read("x,y,cluster\n0,0,7\n0,0,7.0\n0,0,7.1\n")).labels).toEqual(["7", "7.0", "7.1"]);
  });

  test("thousands of labels keep their codes", async () => {
    const labels = Array.from({ length: 6000 }, (_, i) => `g${(i * 7919) % 3000}`);
    const data = await read(`x,y,gene\n${labels.map((label) => `0,0,${label}\n`).join("")}`);
    expect([data.labels.length, pointsOf(data).map(([label]) => label)]).toEqual([3000, labels]);
  });
});

test.each([
  ["Neg*", false, [1]],
  ["Neg*", true, [2, 3, 4]],
  ["*a*a", false, [3]],
  ["a.b", false, [4]],
  ["a.b*.b", false, []],
])("the pattern %s, negated %s, keeps the rows %j", async (value, negate, rows) => {
  const text = "x,y,gene\n0,0,NegControl\n0,0,xNeg\n0,0,banana\n0,0,a.b\n";
  expect([...(await read(text, { where: [{ column: "gene", value, negate, pattern: true }] })).rows]).toEqual(
    rows,
  );
});

test("an unknown option is refused", () =>
  expect(read("x,y,c\n1,2,a\n", { colour: "c" } as ReadOptions)).rejects.toThrow("did you mean `color`"));
