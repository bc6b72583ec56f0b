/** What columns are usually called: coordinates, colors, ids, and the images of an experiment. */
import type { KnownExport } from "./known-exports.js";
import { fold } from "./names.js";

export type Role = "longitude" | "latitude" | "x" | "y" | "z";

/** The name given to the column of row names, which R leaves out of the header. */
export const ROW_NAMES = "row_names";

/** The column that names each row's file, where several are read as one table. */
export const FILE_COLUMN = "file";

const ROLES: [Role, RegExp][] = [
  ["longitude", /^(lon|long|lng|longitude|longitud|lond|longdd|decimallongitude|längengrad)$/],
  ["latitude", /^(lat|latitude|latitud|latd|latdd|decimallatitude|breitengrad)$/],
  ["x", /^(x|easting|eastings)$/],
  ["y", /^(y|northing|northings)$/],
  ["z", /^z$/],
];

/** Words that make `x_error` or `min_lat` something other than a position. */
const DECOY =
  /\b(err|error|sd|std|sigma|var|min|max|size|scale|vel|velocity|speed|acc|delta|uncertainty|sec|minutes|seconds|dir|ref|hem|hemisphere)\b/;

const INDIVIDUALS = "individuallocalidentifier individual animal animalid mmsi vessel trackid";
/** Folded, the best first. */
const USUAL = {
  color: `color colour label class category celltype phenotype featurename gene target
    ${INDIVIDUALS} species type kind cluster group
    team chain country countrycode isoa2 isoa3 state
    classification classificationname celltypes scientificname leiden louvain seuratclusters`,
  id: "id cellid transcriptid eventid objectid pointid fid uuid icao name rownames",
  image: `fov fieldofview image imageid imagename imagenumber imagelocation imagefilename sample sampleid
    samplename roi roiid roiname core coreid tmacore region regionid libraryid section sectionid slide slideid
    slidename model batch batchid batchname origident library sampleidx fovid imageidx slice sliceid`,
  time: "frame frameid frameindex framenumber timepoint timepointid plane zplane zslice",
  zone: "zone zonenumber utmzone zoneutm utmzonenumber epsg epsgcode srid",
};

/** Whether a column names animals, ships or the like, which are colors even if each has one row. */
export function namesIndividuals(name: string): boolean {
  return INDIVIDUALS.split(" ").includes(fold(name)) || /id$/i.test(name);
}

/** The axis that a name speaks of, and the rest of the name: `Centroid X µm` is x of "centroid µm". */
export function roleOf(name: string): { role: Role; stem: string } | undefined {
  const item = /^(coords?|coordinates|position|pos|point|xyz?)\.([012])$/i.exec(name);
  if (item) return { role: (["x", "y", "z"] as const)[Number(item[2])], stem: item[1] };
  const words = name
    .normalize("NFKC")
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .replace(/\b([xyz])(coord|pos)/, "$1 $2")
    .replace(/[([]\s*(°|deg\w*)?[ _]?([en]|east|north)?\s*[)\]]/, "")
    .split(/[^\p{L}\d]+|(?<=\p{L})(?=\d)/u)
    .filter(Boolean);
  for (const [role, pattern] of ROLES) {
    const at = words.findIndex((word) => pattern.test(word));
    if (at >= 0) return { role, stem: words.filter((_, i) => i !== at).join(" ") };
  }
  return undefined;
}

/** Every set of columns that could be the coordinates: longitude and latitude, or x, y and perhaps z. */
export function coordinateCandidates(columns: readonly string[]): number[][] {
  const stems = new Map<string, Partial<Record<Role, number[]>>>();
  columns.forEach((name, i) => {
    const found = name.length < 200 ? roleOf(name) : undefined;
    if (!found || DECOY.test(found.stem)) return;
    const roles = stems.get(found.stem) ?? {};
    // Two of a role are enough to show that there is a choice.
    roles[found.role] = [...(roles[found.role] ?? []), i].slice(0, 2);
    stems.set(found.stem, roles);
  });
  const pairs = (first: number[] = [], second: number[] = []): number[][] =>
    first.flatMap((a) => second.map((b) => [a, b]));
  const named = [...stems.values()].flatMap(({ longitude, latitude, x, y, z }) => [
    ...pairs(longitude, latitude),
    ...pairs(x, y).flatMap((xy) => (z ? z.map((last) => [...xy, last]) : [xy])),
  ]);
  return named.length > 0 ? named : numberedAxes(columns);
}

/** napari and scikit-image number their axes. Of more than three, some are times or channels. */
function numberedAxes(columns: readonly string[]): number[][] {
  return ["axis", "centroid"].flatMap((stem) => {
    const found = [0, 1, 2, 3].map((axis) =>
      columns.findIndex((name) => name.length < 20 && fold(name) === stem + axis),
    );
    const count = found.indexOf(-1);
    return count >= 2 ? [found.slice(0, count)] : [];
  });
}

/** The columns that bear a usual name for a purpose, the best first. Those of one name are listed together. */
export function usualColumns(
  purpose: keyof typeof USUAL,
  columns: readonly string[],
  taken: readonly (number | undefined)[],
  known?: KnownExport,
): number[][] {
  const common = USUAL[purpose].split(/\s+/);
  const own = (
    { color: known?.colors, id: known?.ids, image: known?.images, time: known?.times, zone: [] }[purpose] ??
    []
  ).map(fold);
  const ranked =
    purpose === "id" ? ["id", ...own, ...common] : [...common.filter((name) => !own.includes(name)), ...own];
  const found = new Map(ranked.map((name) => [name, [] as number[]]));
  for (const [i, name] of columns.entries()) if (!taken.includes(i)) found.get(fold(name))?.push(i);
  return [...found.values()].filter(({ length }) => length > 0);
}

/** Which of the first two axes is a map's x, and which its y. Polygons and GeoJSON always have x first. */
export function mapAxes({
  axes,
  geographic,
}: {
  axes: readonly { name: string }[];
  geographic: boolean;
}): [x: number, y: number] {
  const [first = "", second = ""] = axes.map(({ name }) => roleOf(name)?.role);
  const exchanged = ["latitude", "y"].includes(first) && ["longitude", "x"].includes(second);
  return exchanged && !geographic ? [1, 0] : [0, 1];
}
