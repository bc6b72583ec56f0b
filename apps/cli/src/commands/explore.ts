/** `crcp explore`: one page that holds the points and the engine. */
import { LimitError, OptionError } from "@crcp/engine";
import { renderPage } from "@crcp/explorer";
import { counted } from "@crcp/io/internal";
import { questionOf } from "../answers.js";
import { boxesOf } from "../boxes.js";
import { checkOutput, writeAtomically } from "../files.js";
import { type Flags, filtersOf } from "../flags.js";
import { announce, type Loaded, load } from "../load.js";
import { indexOf } from "../parts.js";
import { sceneOf } from "../scene.js";
import { say } from "../terminal.js";

/** A page is one string, and has to fit in a browser's tab. */
const MOST_POINTS = 5_000_000;

export async function run(file: string, flags: Flags): Promise<void> {
  const output = flags.output as string;
  await checkOutput(output, [file]);
  const loaded = await load(file, flags);
  const { data, saved } = loaded;
  announce(loaded, flags);
  if (data.rows.length > MOST_POINTS) {
    throw new LimitError(
      `a page holds at most ${counted(MOST_POINTS, "point")}; choose some with --where COLUMN=TEXT`,
    );
  }
  if (flags.structure && flags.structure !== "auto" && !flags.quiet) {
    say("the page takes any box, so it uses the auto structure");
  }
  // What the engine refuses is better refused here than in the page.
  indexOf(data, loaded, { structure: "auto" }, true);
  const [between, and] = questionOf(data, flags).between ?? [];
  const boxes = await boxesOf(data, flags);
  if (boxes.empty.size > 0) throw new OptionError("--box and the ranges of --where do not overlap");
  const page = renderPage({
    ...sceneOf(file, loaded, data.rows.keys()),
    command: {
      words: commandWords(file, loaded, flags),
      boxAxes: data.coordinateAxes.length,
    },
    epsilon: flags.epsilon ?? saved?.epsilon,
    box: boxes.sides.some(Number.isFinite) ? boxes.at(0) : undefined,
    between: between && [...between],
    and: and && [...and],
  });
  await writeAtomically(output, [Buffer.from(page)]);
  if (!flags.quiet) say(`wrote ${output}; open it in a browser`);
}

/** The words of the `crcp query` command that no view of the page changes. */
function commandWords(file: string, { data, saved }: Loaded, flags: Flags): string[] {
  const { axes, columns, coordinateAxes } = data;
  // The page gives boxes in the order of the stored axes.
  const order = [...coordinateAxes.keys()];
  const names = order
    .map((axis) => axes[axis].name)
    .map((name) => (name.includes(",") ? columns.indexOf(name) + 1 : name));
  const values: Record<string, unknown> = {
    coords: names,
    color: data.colorColumn,
    id: flags.id,
    weights: flags.weights && order.map((axis) => flags.weights?.[coordinateAxes.indexOf(axis)]),
    epsilon: flags.epsilon,
    structure: saved && saved.structure !== "auto" ? "auto" : undefined,
    delimiter: flags.delimiter,
    decimal: flags.decimal,
    "date-order": flags.dateOrder,
    encoding: flags.encoding,
    sheet: flags.sheet,
    without: flags.without,
    "alt-loc": flags.altLoc,
  };
  return [
    ...["crcp", "query", file],
    ...Object.entries(values).flatMap(([name, value]) =>
      value === undefined ? [] : [`--${name}`, String(value)],
    ),
    ...(flags.header === false ? ["--no-header"] : []),
    ...(flags.maxGap ?? []).flatMap(({ column, gap }) => ["--max-gap", `${column}=${gap}`]),
    ...filtersOf(flags).flatMap(({ column, value, negate }) => [
      "--where",
      `${column}${negate ? "!" : ""}=${value}`,
    ]),
  ];
}
