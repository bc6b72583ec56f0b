/** What is chosen and said when no option names it. */
import { describe, expect, test } from "vitest";
import { pointsOf, read } from "./samples.js";

/** Three rows in which every column has three values. */
function filled(header: string): string {
  return [header, ...[1, 2, 3].map((value) => header.replace(/[^,]+/g, String(value)))].join("\n");
}

test.each([
  [
    "QuPath",
    "Image,Object ID,Object type,Name,Classification,Centroid X µm,Centroid Y µm",
    "Centroid X µm,Centroid Y µm|Classification|Object ID|Image",
  ],
  [
    "inForm",
    "Slide ID,Sample Name,Tissue Category,Phenotype,Cell ID,Cell X Position,Cell Y Position",
    "Cell X Position,Cell Y Position|Phenotype|Cell ID|Sample Name",
  ],
  [
    "HALO",
    "Image Location,Object Id,XMin,XMax,YMin,YMax,Classifier Label",
    "X Center,Y Center|Classifier Label|Object Id|Image Location",
  ],
  [
    "CosMx",
    "fov,cell_ID,x_local_px,y_local_px,x_global_px,y_global_px,z,target",
    "x_global_px,y_global_px|target|cell_ID|",
  ],
  [
    "CosMx",
    "fov,cell_ID,CenterX_local_px,CenterY_local_px,CenterX_global_px,CenterY_global_px,cell_type",
    "CenterX_global_px,CenterY_global_px|cell_type|cell_ID|",
  ],
  [
    "MERSCOPE",
    "barcode_id,global_x,global_y,global_z,x,y,fov,gene,transcript_id",
    "global_x,global_y|gene|transcript_id|",
  ],
  [
    "MERSCOPE",
    "EntityID,fov,volume,center_x,center_y,min_x,min_y,max_x,max_y,leiden",
    "center_x,center_y|leiden|EntityID|",
  ],
  [
    "Xenium",
    "transcript_id,feature_name,x_location,y_location,z_location,qv,fov_name",
    "x_location,y_location,z_location|feature_name|transcript_id|",
  ],
  [
    "Visium",
    "barcode,in_tissue,array_row,array_col,pxl_row_in_fullres,pxl_col_in_fullres,cluster",
    "pxl_col_in_fullres,pxl_row_in_fullres|cluster|barcode|",
  ],
  [
    "CellProfiler",
    "ImageNumber,ObjectNumber,AreaShape_Center_X,AreaShape_Center_Y,Location_Center_X,Location_Center_Y,Class",
    "Location_Center_X,Location_Center_Y|Class|ObjectNumber|ImageNumber",
  ],
  [
    "TrackMate",
    "LABEL,ID,TRACK_ID,POSITION_X,POSITION_Y,POSITION_Z,FRAME,ELLIPSE_X0,ELLIPSE_Y0",
    "POSITION_X,POSITION_Y,POSITION_Z|TRACK_ID|ID|FRAME",
  ],
  [
    "Darwin Core",
    "gbifID,type,eventID,class,species,decimalLatitude,decimalLongitude,verbatimLatitude,verbatimLongitude",
    "decimalLongitude,decimalLatitude|species|gbifID|",
  ],
  ["GTFS", "stop_id,stop_name,stop_lat,stop_lon,zone_id", "stop_lon,stop_lat|stop_id|stop_name|"],
  [
    "GTFS",
    "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence",
    "shape_pt_lon,shape_pt_lat|shape_id|shape_pt_sequence|",
  ],
  ["AIS", "MMSI,BaseDateTime,LAT,LON,VesselName,VesselType", "LON,LAT|MMSI||"],
])("a table from %s needs no option", async (_, header, expected) => {
  const { axes, colorColumn, idColumn = "", frames } = await read(filled(header));
  const pooled = frames?.[0].column ?? "";
  expect([axes.map(({ name }) => name), colorColumn, idColumn, pooled].join("|")).toBe(expected);
});

test("a cell given by its box lies at the center", async () => {
  expect(pointsOf(await read("Object Id,XMin,XMax,YMin,YMax,label\n1,0,5,10,20,a"))).toEqual([
    ["a", 2.5, 15],
  ]);
});

describe("colors", () => {
  test("a column with one value yields to one with several", async () => {
    const text = "id,x,y,class,type,site\np,1,0,A,u,s\nq,2,0,A,,t\nr,3,0,A,v,w\n";
    const data = await read(text, { keep: ["site"] });
    expect(pointsOf(data)).toEqual([
      ["u", 1, 0],
      ["v", 3, 0],
    ]);
    expect([data.ids?.at(1), data.kept?.map(({ labels }) => labels)]).toEqual(["r", [["s", "w"]]]);
    expect(data.warnings).toEqual(['left out 1 row, first row 2: no value in "type"']);
    expect(data.notices.join()).toContain('"type" gives the colors');
    await expect(read(text, { strict: true })).rejects.toThrow("row 2");
  });

  test("a column's values count over the whole file, whatever is chosen of it", async () => {
    const text = `x,y,class,type\n${"1,0,A,u\n2,0,A,v\n".repeat(10_000)}3,0,B,u\n`;
    expect((await read(text)).labels).toEqual(["A", "B"]);
    expect((await read(text, { where: [{ column: "class", value: "A" }] })).labels).toEqual(["A"]);
  });

  test("ids that a spreadsheet has rounded are the colors only if they are named", async () => {
    const text = "x,y,mmsi\n0,0,2.19E+08\n1,0,3.67E+08";
    await expect(read(text)).rejects.toThrow('`color: "mmsi"`');
    expect((await read(text, { color: "mmsi" })).warnings.join()).toContain("spreadsheet rounded");
  });

  test("the question lists the likely columns first, with their counts, and an option that works", async () => {
    const text = "x,y,area,batch,nr,niche\n1,0,0.5,b,1,u\n2,0,1.5,b,2,v\n3,0,2.5,b,3,u\n4,0,3.5,b,4,v\n";
    await expect(read(text)).rejects.toThrow(
      'from "niche" (2 values), "nr" (4 values), "area" (4 values), "batch" (1 value); for example, add `color: "niche"`',
    );
  });
});

describe("columns that may part the points", () => {
  const framesOf = async (header: string, options = {}): Promise<string[] | undefined> =>
    (await read(filled(header), options)).frames?.map(({ column, kind }) => `${kind} ${column}`);

  test.each(["Sample Name", "Slide ID", "library_id", "roi_id", "region", "core", "batch", "orig.ident"])(
    "%s names images",
    async (name) => expect(await framesOf(`x,y,class,${name}`)).toEqual([`image ${name}`]),
  );

  test.each([
    ["x,y,class,image,frame", ["time frame", "image image"]],
    ["x,y,class,time", undefined],
    ["Position X,Position Y,Unit,Category,Collection,Time,TrackID,ID", ["time Time"]],
    ["easting,northing,class,zone", ["zone zone"]],
    ["x,y,class,UTM zone", ["zone UTM zone"]],
    ["x,y,class,zone", undefined],
    ["lon,lat,class,region,utm_zone", undefined],
  ])("%s has %j", async (header, frames) => expect(await framesOf(header)).toEqual(frames));

  test("a column that the options use is none", async () => {
    expect(await framesOf("x,y,class,fov,frame", { by: "fov", extraAxes: ["frame"] })).toBeUndefined();
  });

  test("the bands of one zone share its plane", async () => {
    const { frames } = await read("easting,northing,class,zone\n1,1,a,33T\n2,2,b,33U\n3,3,b,33L\n");
    expect([frames?.[0].labels, [...(frames?.[0].codes ?? [])]]).toEqual([
      ["33N", "33S"],
      [0, 0, 1],
    ]);
  });
});

describe("degrees", () => {
  const table = (header: string, rows: string): string =>
    `${header},label\n${rows.replaceAll(" ", ",a\n")},b`;

  test.each([
    ["10,70 10.02,70 10,70.01", true],
    ["2.3522,48.8566 13.405,52.52", true],
    ["-122.4194,37.7749 151.2093,-33.8688", true],
    ["0,0 3,4", false],
    ["10,70 11,70", false],
    ["10.25,20.5 14,21.75", false],
    ["0.12345,0.5 0.9,0.54321", false],
    ["1.23456,2.5 80.5,75.12345", false],
    ["10.12345,170 10.2,171", false],
  ])("x,y of %s get a hint at the globe: %s", async (rows, hinted) => {
    expect((await read(table("x,y", rows))).notices.join().includes("`geographic: true`")).toBe(hinted);
    expect((await read(table("x,y", rows), { geographic: false })).notices).toEqual([]);
  });

  test.each([
    ["lon,lat", "150,10 232.2,10 360,0.5 181,91", [150, -127.8, 0]],
    ["lon,lat", "200,10 -185.3,10 -10,10 181,91", [-160, 174.7, -10]],
    ["lon,lat", "10,10 361,10 999,10", [10, 1]],
    ["lon,lat,mmsi", "10,10,1 181,10,2", [10]],
  ])("under %s, %s have the longitudes %j", async (header, rows, longitudes) => {
    const data = await read(table(header, rows));
    expect(pointsOf(data).map(([, longitude]) => longitude)).toEqual(longitudes);
    expect(data.leftOut).toMatchObject([{ count: 1, reason: expect.stringContaining("not on Earth") }]);
  });
});
