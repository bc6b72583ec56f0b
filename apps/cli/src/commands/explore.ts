/** `crcp explore`: one page that holds the points and the engine. */
import { betweenOf, conditionsOf, endsOf, mapAxes, periodicOf, type Study } from "@crcp/dataset/internal";
import { LimitError, OptionError } from "@crcp/engine";
import { renderPage } from "@crcp/explorer";
import { counted } from "@crcp/io/internal";
import type { Option } from "commander";
import { checkOutputs, writeAtomically } from "../files.js";
import type { Flags } from "../flags.js";
import * as shared from "../options.js";
import { sceneOf } from "../scene.js";
import { openStudy } from "../study.js";
import { say } from "../terminal.js";

/** A page is one string, and has to fit in a browser's tab. */
const MOST_POINTS = 5_000_000;

export const options = (): Record<string, Option[]> => ({
  Output: [
    shared.flag("-o, --output <PAGE.html>", "where to write it").makeOptionMandatory(),
    shared.quiet(),
  ],
  "First view": [...shared.shapes(), ...shared.ends()],
  Columns: shared.columns(),
  Distance: shared.distance(),
  Index: shared.index(),
  Reading: shared.reading(),
});

export async function run(paths: string[], flags: Flags): Promise<void> {
  const output = flags.output as string;
  await checkOutputs(paths, flags);
  const settings = {
    structure: "auto",
    anchoredMethod: undefined,
    coresetMethod: undefined,
    maxBytes: undefined,
  } as const;
  const { study } = await openStudy(paths, { ...flags, ...settings }, "points");
  const { data, regions } = study;
  if (study.measure.base === "wgs84")
    throw new OptionError("the page measures on the sphere; use --metric geo");
  if (data.rows.length > MOST_POINTS) {
    throw new LimitError(
      `a page holds at most ${counted(MOST_POINTS, "point")}; choose some with --where COLUMN=TEXT`,
    );
  }
  if (flags.structure && flags.structure !== "auto")
    study.notice("the page takes any range, so it uses the auto structure");
  // What the engine refuses is better refused here than in the page.
  study.indexer.index(undefined, true);
  const ends = await endsOf(study, betweenOf(flags), {});
  const [between, and] = [ends.first, ends.second].map(({ labels, mask }) => {
    if (!mask) return labels;
    throw new OptionError("the page chooses the ends by color alone; use --color to color by that column");
  });
  if (regions.within.empty.size > 0) throw new OptionError("--box and the ranges of --where do not overlap");
  if (regions.others.length > 0)
    throw new OptionError("a page has one range of longitudes; give it by --box or by --where, once");
  const first = regions.kind === "around" ? regions.shape(0) : undefined;
  const page = renderPage({
    ...sceneOf(paths, study, data.rows.keys()),
    command: {
      words: commandWords(paths, study, flags),
      boxAxes: data.coordinateAxes.length,
      mapAxes: mapAxes(data),
      regionWords:
        flags.regions === undefined
          ? undefined
          : wordsOf({
              regions: flags.regions,
              "region-id": flags.regionId,
              "region-layer": flags.regionLayer,
            }),
    },
    epsilon: flags.epsilon ?? study.host.saved?.epsilon,
    box: regions.within.sides.some(Number.isFinite) ? regions.within.at(0) : undefined,
    ball: first && "center" in first ? first : undefined,
    regions:
      regions.kind === "regions"
        ? Array.from({ length: regions.count }, (_, i) => ({
            ...regions.givenShape(i),
            name: regions.nameOf?.(i),
          }))
        : undefined,
    dateOrder: data.dateOrder,
    filters: filterTexts(flags),
    between,
    and,
  });
  await writeAtomically(output, [page]);
  if (!flags.quiet) say(`wrote ${output}; open it in a browser`);
}

/** The words of the `crcp query` command that no view of the page changes. */
function commandWords(paths: readonly string[], { data, host: { saved } }: Study, flags: Flags): string[] {
  const { axes, columns, coordinateAxes } = data;
  // The page gives boxes in the order of the stored axes.
  const order = [...coordinateAxes.keys()];
  const stored = (values: readonly number[]): readonly number[] =>
    values.length > 1 ? order.map((axis) => values[coordinateAxes.indexOf(axis)]) : values;
  const names = order
    .map((axis) => axes[axis].name)
    .map((name) => (name.includes(",") ? columns.indexOf(name) + 1 : name));
  const { id, epsilon, delimiter, quote, comment, decimal, encoding, sheet, layer, geometry, without } =
    flags;
  const periodic = periodicOf(flags);
  const cell =
    typeof periodic !== "object" ? periodic : Array.isArray(periodic) ? stored(periodic) : flags.periodic;
  return [
    ...["crcp", "query", ...paths],
    ...wordsOf({
      coords: names,
      color: data.colorColumn,
      id,
      weights: flags.weights && stored(Array.from(flags.weights, Number)),
      periodic: cell,
      epsilon,
      structure: saved && saved.structure !== "auto" ? "auto" : undefined,
      ...{ delimiter, quote, comment, decimal, encoding, sheet, layer, geometry, without },
      "date-order": flags.dateOrder,
      "alt-loc": flags.altLoc,
    }),
    ...(flags.header === false ? ["--no-header"] : []),
    ...(flags.centroids === undefined ? [] : [flags.centroids ? "--centroids" : "--no-centroids"]),
    ...(flags.maxGap ?? []).flatMap((gap) => ["--max-gap", gap]),
    ...filterTexts(flags).flatMap((text) => ["--where", text]),
  ];
}

function wordsOf(values: Record<string, unknown>): string[] {
  return Object.entries(values).flatMap(([name, value]) =>
    value === undefined ? [] : [`--${name}`, String(value)],
  );
}

function filterTexts(flags: Flags): string[] {
  return (flags.where ?? []).filter((text) => conditionsOf(text, "where").filters.length > 0);
}
