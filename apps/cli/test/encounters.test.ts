import { type EncounterRow, encounterTable } from "@crcp/dataset";
import { readPoints } from "@crcp/io";
import { expect, test } from "vitest";
import { crcp, read, records, save, table } from "./command.js";

const DATA = process.env.CRCP_DATA;
const WHALES = `${DATA}/whales-movebank.csv`;
if (!DATA) console.warn("Skipped the whales' encounters: CRCP_DATA names no folder of real data.");

const tracks = (rows, header = "label,x,y,t") => save("tracks.csv", table(rows, header));
const encounters = (words) => records<EncounterRow>(`encounters ${words}`);
/** A and B pass 3 apart at time 5. C stands 20 from A's line. */
const PASSING = "A 10,0,10; B 10,3,0; A 0,0,0; B 0,3,10; C 2,-20,0; C 2,-20,10";

test("closest approaches come closest first, with the positions and the rows around them", async () => {
  const [first, ...rest] = await encounters(`${tracks(PASSING)} --max-gap t=10`);
  expect(first).toEqual({
    colors: ["A", "B"],
    distance: 3,
    time: 5,
    a: { coords: [5, 0], rows: [3, 1] },
    b: { coords: [5, 3], rows: [2, 4] },
  });
  expect(rest).toMatchObject([
    { colors: ["A", "C"], distance: 20, time: 2 },
    { colors: ["B", "C"], distance: 23, time: 8 },
  ]);
});

test("the library gives the command's rows", async () => {
  const data = await readPoints(tracks(PASSING), { extraAxes: ["t"] });
  const rows = await encounterTable(data, { maxGap: { t: 10 }, maxDistance: 5 });
  expect(rows).toMatchObject([{ start: 3, end: 7 }]);
  expect(rows).toEqual(await encounters("tracks.csv --max-gap t=10 --max-distance 5"));
});

test("a range of time cuts the legs, and so does a bin of time, even one with no fix", async () => {
  expect(await encounters(`${tracks(PASSING)} --max-gap t=10 --where t=7.. --top 1`)).toMatchObject([
    { distance: 5, time: 7 },
  ]);
  const binned = await encounters("tracks.csv --max-gap t=10 --by t:4 --top 1");
  expect(binned.map(({ group, time }) => `${group} ${Number(time).toFixed(6)}`)).toEqual([
    "0 4.000000",
    "4 5.000000",
    "8 8.000000",
  ]);
});

test("each region and group is asked alone", async () => {
  tracks("A 0,0,0,u; A 10,0,10,u; B 10,3,0,u; B 0,3,10,u; A 5,0,1,v; B 5,1,1,v", "label,x,y,t,day");
  save("regions.csv", "name,xmin,ymin,xmax,ymax\nwest,0,0,2,3\nmiddle,4,0,6,3\n");
  expect(
    await encounters("tracks.csv --max-gap t=10 --by day --regions regions.csv --max-distance 9"),
  ).toMatchObject([
    { box: 2, region: "middle", group: "u", start: 4, end: 6 },
    { box: 2, region: "middle", group: "v", distance: 1, a: { rows: [5, 5] } },
  ]);
});

test("tracks are chosen by color or by a column, in three dimensions too", async () => {
  tracks("A 0,0,0,0,bird; A 8,0,0,8,bird; B 4,0,1,4,bird; C 4,3,4,4,drone", "label,x,y,z,t,kind");
  const asked = "tracks.csv --color label --coords x,y,z --max-gap t=8";
  expect(await encounters(`${asked} --between kind=drone --and A --ordered`)).toMatchObject([
    { colors: ["C", "A"], distance: 5 },
  ]);
  expect((await crcp(`encounters ${asked} --between x=8`)).stderr).toMatch(/whole tracks.*"A", at row 2/);
});

test("two places at one instant get a warning that names the rows", async () => {
  const { stdout, stderr } = await crcp(`encounters ${tracks("A 0,0,1; B 0,2,1; A 0,1,1")} --max-gap t=1`);
  expect(stderr).toMatch(/warning: "A" is in two places at 1, in row 1 and row 3/);
  expect(stderr).toMatch(/no two fixes of a track are within --max-gap/);
  expect(stdout).toMatch(/^distance 2 at 1\n/);
});

test("the GeoJSON and the plot show both tracks around the encounter, across the antimeridian", async () => {
  const day = "2024-05-01T";
  tracks(
    `A 179.9,0,${day}10:00; A -179.9,0,${day}10:10; B -180,0.01,${day}10:05; A 0,0,${day}15:00`,
    "label,lon,lat,time",
  );
  const { status } = await crcp("encounters tracks.csv --max-gap time=10min -o met.geojson --plot met.svg");
  const [{ properties, geometry }] = JSON.parse(read("met.geojson")).features;
  expect([status, properties.distance.toFixed(2), properties.time]).toEqual([
    0,
    "1111.95",
    `${day}10:05:00Z`,
  ]);
  expect(geometry.coordinates).toEqual([
    [
      [179.9, 0],
      [180, 0],
    ],
    [
      [-180, 0],
      [-179.9, 0],
    ],
    [
      [-180, 0.01],
      [-180, 0.01],
    ],
  ]);
  expect(read("met.svg")).toMatch(/Distance 1\.112 km.*at 2024-05-01T10:05:00Z/s);
});

test("tracks that never share a moment have no encounter, and still a plot", async () => {
  const words = `encounters ${tracks("A 0,0,0; A 1,0,1; B 0,0,2")} --max-gap t=1 --plot none.svg`;
  expect(await crcp(words)).toMatchObject({ status: 0, stdout: "no encounter\n" });
  expect(read("none.svg")).toContain("</svg>");
});

test.each([
  ["", /need --max-gap for the time/],
  [" --max-gap t=1 --max-gap t=2", /names "t" twice/],
  [" --max-gap t=1 --metric l1", /l2 or geo, not l1/],
  [" --max-gap t=1 --between Z", /no point has the color "Z"/],
  [" --max-gap t=1 --ordered", /--ordered needs --between/],
])("encounters%s is refused", async (flags, message) => {
  const { status, stderr } = await crcp(`encounters ${tracks(PASSING)}${flags}`);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test.skipIf(!DATA)("two whales pass within 7.46 m of each other between their fixes", async () => {
  const rows = await records<EncounterRow>([
    "encounters",
    WHALES,
    "--where",
    "visible=true",
    "--max-gap",
    "timestamp=30min",
    "--top",
    "2",
  ]);
  expect(rows.map(({ colors, distance }) => `${colors} ${distance.toFixed(2)}`)).toEqual([
    "2014CA-Bmu-05655,2014CA-Bmu-05803 7.46",
    "2014CA-Bmu-05650,2014CA-Bmu-05655 26.77",
  ]);
  expect(rows[0].time).toMatch(/^2014-08-10T23:38:39/);
});
