/** From the inputs and options of a job to the study of them, with a word on what was chosen. */
import type { CrcpIndex } from "@crcp/engine";
import { CrcpError, OptionError } from "@crcp/geometry";
import { Message, msg, type Notice, option } from "@crcp/geometry/internal";
import type { Dataset, ReadOptions, RowFilter } from "@crcp/io";
import { ChoiceError, counted, FILE_COLUMN, keptLabels, inFile as withFile } from "@crcp/io/portable";
import { axisOf, coordinateNames } from "../axes.js";
import { type JoinedDataset, joinDatasets, type NamedDataset, remarksOf, type Said } from "../join.js";
import { metricName } from "../measure.js";
import { listOf } from "../options/parse.js";
import { AGAINST_OPTIONS } from "../options/schemas.js";
import type { Bound, RegionList } from "../options/types.js";
import type { Runner } from "../runner.js";
import { membersWhere, select } from "../select.js";
import { Study } from "../study.js";
import { type Header, type OpenOptions, Planner, type QuestionName, type ReadPlan } from "./read-plan.js";
import { openSaved, savedHeader } from "./saved.js";

/** A file, or anything else that has points. A saved index gives its bytes, whatever is asked of it. */
export interface StudyInput {
  name: string;
  /** It is equal for two inputs that are the same file. */
  key?: string;
  columns(options: ReadOptions): Promise<readonly string[] | ArrayBuffer>;
  read(options: ReadOptions): Promise<Dataset | ArrayBuffer>;
}

export interface OpenHost<Input extends StudyInput> {
  /** `"points"` is for a job that asks nothing, such as saving an index. */
  question: QuestionName;
  against?: Input;
  regions?(like: Dataset): Promise<RegionList & Said>;
  runner?: Runner;
  onNotice(notice: Notice): void;
}

export interface OpenedFile<Input extends StudyInput = StudyInput> {
  input: Input;
  readOptions: ReadOptions;
  data: JoinedDataset;
  /** The index in the file, if it is one. */
  saved?: CrcpIndex;
}

export interface Opened<Input extends StudyInput = StudyInput> {
  study: Study;
  /** The files but that of `against`. */
  files: OpenedFile<Input>[];
  against?: OpenedFile<Input>;
}

type Loaded<Input extends StudyInput> = OpenedFile<Input> & { header: Header; plan: ReadPlan };

export async function openStudy<Input extends StudyInput>(
  inputs: readonly Input[],
  options: OpenOptions,
  host: OpenHost<Input>,
): Promise<Opened<Input>> {
  const planner = new Planner(options, host.question, host.against !== undefined);
  const { files, against } = await load(inputs, options, planner, host);
  const [first] = files;
  if (first.saved && first.saved.dims !== first.data.dims) {
    throw new OptionError(
      msg`${first.input.name}: a saved index keeps all its axes, so ${option("where")} needs its column in both files; use the data file`,
    );
  }
  // A saved index comes with its colors, whatever was asked for.
  const named = ({ input, data, plan }: Loaded<Input>): NamedDataset => ({
    name: input.name,
    data: plan.colorsByName ? { ...data, colorColumn: "" } : data,
  });
  const data =
    inputs.length > 1 || against || first.plan.usesName ? joinDatasets(files.map(named)) : first.data;
  const own = [...files, ...(against ? [against] : [])].flatMap(({ plan }) => plan.ownBounds);
  const regions = await host.regions?.(data);
  // Only now is it known that the boxes bound further columns, which have to be read as axes.
  const unread = (regions?.kind === "boxes" ? (regions.bounds ?? []) : [])
    .filter(({ column }) => !planner.bounds.some((bound) => bound.column === column))
    .filter(({ column }) => !data.axes.some(({ name }) => name === column));
  if (regions && unread.length > 0) {
    const where = [...listOf(options.where), ...unread.map(({ column }) => ({ column }))];
    return openStudy(inputs, { ...options, where }, { ...host, regions: async () => regions });
  }

  // What the study says as it opens comes after the line that says what was chosen.
  let held: Notice[] | undefined = [];
  const study = await Study.open(
    data,
    {
      ...options,
      where: planner.bounds.filter((bound) => !own.includes(bound)),
      regions,
      against: against && joinDatasets([named(against)]),
    },
    {
      saved: first.saved,
      strict: options.strict,
      runner: host.runner,
      tracks: host.question === "encounters",
      filters: planner.filters.length + own.length > 0 ? planner.filters : undefined,
      onNotice: (notice) => (held ? held.push(notice) : host.onNotice(notice)),
    },
  );
  // One color in a file is no fault where its points meet those of other files, or each other.
  const { to, summary, toEach, sameColor } = options;
  const expected =
    against ||
    to ||
    summary ||
    toEach ||
    sameColor ||
    host.question === "count" ||
    study.data.labels.length > 1;
  const notices = [
    ...announcement(study, files, against),
    ...remarksOf(study.data).filter(({ code }) => !(expected && code === "one-color")),
    ...(regions
      ? remarksOf(regions).map((some) => ({ ...some, text: msg`${regions.title}: ${some.text}` }))
      : []),
    ...colorColumns(files),
    ...onBothSides(files, against, options),
    ...held,
  ];
  held = undefined;
  for (const notice of notices) host.onNotice(notice);
  return { study, files, against };
}

async function load<Input extends StudyInput>(
  inputs: readonly Input[],
  options: OpenOptions,
  planner: Planner,
  { against: other, question, regions }: OpenHost<Input>,
): Promise<{ files: Loaded<Input>[]; against?: Loaded<Input> }> {
  const stray = Object.keys(AGAINST_OPTIONS).find((name) => options[name as keyof OpenOptions] !== undefined);
  if (stray && !other) throw new OptionError(msg`${option(stray)} needs ${option("against")}`);
  const otherHeader = other && (await asAgainst(() => headerOf(other, planner.readingAgainst)));
  /** @param optional Whether the file's name may serve as its color, if no column is found for that. */
  const read = (input: Input, header: Header, plan: ReadPlan, optional: boolean): Promise<Loaded<Input>> =>
    loadFile(input, header, plan, options, !!other).catch((error) => {
      if (!optional || !(error instanceof ChoiceError)) throw error;
      const colorless = { ...plan, options: { ...plan.options, colorless: true }, usesName: true };
      return loadFile(input, header, colorless, options, !!other);
    });
  const files: Loaded<Input>[] = [];
  for (const input of inputs) {
    // Boxes may call for a second reading, and an input that was asked for its header allows one.
    const header = planner.needsHeader || regions ? await headerOf(input, planner.reading) : undefined;
    const plan = planner.first(header, otherHeader);
    if (await isChosen(input.name, plan.fileFilters))
      files.push(await read(input, header, plan, planner.colorsAreOptional));
  }
  if (files.length === 0) throw new OptionError(msg`${option("where")} leaves none of the files`);
  if (!other || !otherHeader) return { files };
  const plan = planner.against(otherHeader, files[0].header);
  // Places that have no time are not tracks, and need no colors to tell them apart.
  const arePlaces = question === "encounters" && plan.options.extraAxes?.length === 0;
  const against = await asAgainst(() => read(other, otherHeader, plan, arePlaces));
  // Geometries with no stated system only look like degrees. Beside flat points they are flat too, as regions are.
  const isGuess = against.data.geographic && against.data.remarks?.some(({ code }) => code === "no-system");
  if (!isGuess || files[0].data.geographic) return { files, against };
  const flat = { ...plan, options: { ...plan.options, geographic: false } };
  return { files, against: await asAgainst(() => read(other, otherHeader, flat, arePlaces)) };
}

function headerOf(input: StudyInput, options: ReadOptions): Promise<readonly string[]> {
  return inFile(input.name, async () => {
    const columns = await input.columns(options);
    return "byteLength" in columns ? savedHeader(columns) : columns;
  });
}

function loadFile<Input extends StudyInput>(
  input: Input,
  header: Header,
  plan: ReadPlan,
  options: OpenOptions,
  withAgainst: boolean,
): Promise<Loaded<Input>> {
  return inFile(input.name, async () => {
    const read = await input.read(plan.options);
    const { data, saved } =
      "byteLength" in read
        ? openSaved(read, plan.options, options, withAgainst)
        : { data: read, saved: undefined };
    return {
      input,
      readOptions: plan.options,
      header,
      plan,
      saved,
      data: await bounded(data, plan.ownBounds),
    };
  });
}

/** Puts a file's name before any error of ours that the work throws. */
export async function inFile<T>(file: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw withFile(file, error);
  }
}

/** The readers name the options of the first file, and the file of `against` has its own. */
async function asAgainst<T>(work: () => Promise<T>): Promise<T> {
  const names = new Map(Object.entries({ coords: "againstCoords", color: "againstColor", id: "againstId" }));
  const renamed = ({ parts }: Message): Message =>
    new Message(
      parts.map((part) =>
        typeof part === "string" ? part : { ...part, option: names.get(part.option) ?? part.option },
      ),
    );
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof CrcpError)) throw error;
    if (error instanceof ChoiceError && error.example)
      Object.assign(error, { example: renamed(error.example) });
    throw reworded(error, renamed(error.text));
  }
}

function reworded(error: CrcpError, text: Message): CrcpError {
  return Object.assign(error, { text, message: String(text) });
}

/** The points within some bounds, without the axes that were read only for them. */
async function bounded(data: Dataset, where: readonly Bound[]): Promise<JoinedDataset> {
  if (where.length === 0) return data;
  const study = await Study.open(data, { where, by: "none", periodic: "none" });
  const dropped = where
    .map(({ column }) => axisOf(column, data))
    .filter((axis) => !data.coordinateAxes.includes(axis));
  return select(data, study.membersInRange() ?? membersWhere(data, undefined, () => true), dropped);
}

async function isChosen(name: string, filters: RowFilter[]): Promise<boolean> {
  return (
    filters.length === 0 ||
    (await keptLabels([name], filters, { column: FILE_COLUMN, notice: () => {} }))[0] === 1
  );
}

function announcement(study: Study, files: readonly OpenedFile[], against: OpenedFile | undefined): Notice[] {
  const choices = (some: Dataset, size = some.rows.length, colors = some.labels.length): string[] => [
    counted(size, some.shapes ? "shape" : "point") +
      (some.colorColumn ? ` of ${counted(colors, "color")}` : ""),
    ...(some.shapes ? [] : [`coordinates ${coordinateNames(some).join(",")}`]),
    ...(some.colorColumn ? [`color ${some.colorColumn}`] : []),
    ...(some.idColumn === undefined ? [] : [`id ${some.idColumn}`]),
  ];
  const { data, split, indexer, measure } = study;
  const [points, ...rest] =
    against && files.length === 1
      ? choices(files[0].data)
      : choices(data, split, split && new Set(data.colors.subarray(0, split)).size);
  const inFiles = files.length > 1 ? ` in ${files.length} files` : "";
  const lines = [
    [
      points + inFiles,
      ...rest,
      `metric ${metricName(measure)}${indexer.isPeriodic ? ", periodic" : ""}`,
    ].join("; "),
  ];
  if (against) lines.push(`against ${choices(against.data).join("; ")}`);
  return lines.map((line) => ({ level: "info", text: msg`${line}`, code: "opened" }));
}

function colorColumns(files: readonly OpenedFile[]): Notice[] {
  if (new Set(files.map(({ data }) => data.colorColumn)).size === 1) return [];
  const text = msg`the files take their colors from columns of different names; choose one with ${option("color")}`;
  return [{ level: "doubt", text }];
}

/** A file against itself pairs each point with itself, unless other coordinates or the choice of ends part the two. */
function onBothSides(
  files: readonly OpenedFile[],
  against: OpenedFile | undefined,
  options: OpenOptions,
): Notice[] {
  const twin = files.find(({ input }) => input.key !== undefined && input.key === against?.input.key);
  if (
    !twin ||
    !against ||
    against.data.shapes ||
    String(coordinateNames(twin.data)) !== String(coordinateNames(against.data))
  )
    return [];
  const text = msg`${twin.input.name} is on both sides of ${option("against")}, so a point may be paired with itself`;
  const { between, whereA, and, whereB, minDistance, layer, sheet } = options;
  if (((between ?? whereA) && (and ?? whereB)) || (minDistance ?? layer ?? sheet) !== undefined)
    return [{ level: "doubt", text }];
  throw new OptionError(
    msg`${text}; leave it out, and add ${option("sameColor", true)} if colors are not to matter`,
  );
}
