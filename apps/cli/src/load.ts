/** Opens the FILE of a command, be it data or a saved index, and says what was chosen. */
import { CrcpError, isSavedIndex, OptionError } from "@crcp/engine";
import type { Dataset, Source } from "@crcp/io";
import { counted, Input, readInput } from "@crcp/io/internal";
import { type Flags, filtersOf, rangesOf } from "./flags.js";
import { type Index, type Measure, measureOf, metricName } from "./measure.js";
import { openSaved } from "./saved.js";
import { say, warn } from "./terminal.js";

export interface Loaded {
  data: Dataset;
  measure: Measure;
  /** The index in the file, if it is one. */
  saved?: Index;
}

export function sourceOf(file: string): Source {
  if (file !== "-") return file;
  if (process.stdin.isTTY) throw new OptionError("- means standard input, but nothing is piped in");
  return process.stdin;
}

export function nameOf(file: string): string {
  return file === "-" ? "standard input" : file;
}

/** Puts the file's name before any error of ours that the work throws. */
export async function inFile<T>(file: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof CrcpError) error.message = `${nameOf(file)}: ${error.message}`;
    throw error;
  }
}

export async function load(file: string, flags: Flags): Promise<Loaded> {
  const source = sourceOf(file);
  const { data, saved } = await inFile(file, async (): Promise<{ data: Dataset; saved?: Index }> => {
    const input = await Input.open(source);
    try {
      // By its name too, so that a damaged index is refused as one.
      if (isSavedIndex(input.head) || /\.crcp$/i.test(file)) return openSaved(await input.whole(), flags);
      const extraAxes = [...rangesOf(flags), ...(flags.maxGap ?? [])].map(({ column }) => column);
      const geographic = flags.metric === undefined ? undefined : flags.metric === "geo";
      return { data: await readInput(input, { ...flags, where: filtersOf(flags), extraAxes, geographic }) };
    } finally {
      await input.close();
    }
  });
  const measure = measureOf(data, flags, saved);
  data.geographic = measure.base === "geo";
  return { data, measure, saved };
}

export function coordinateNames({ axes, coordinateAxes }: Dataset): string[] {
  return coordinateAxes.map((axis) => axes[axis].name);
}

/** Says what was chosen and assumed, and what may be wrong. */
export function announce({ data, measure }: Loaded, flags: Flags): void {
  const choices = [
    `${counted(data.rows.length, "point")} of ${counted(data.labels.length, "color")}`,
    `coordinates ${coordinateNames(data).join(",")}`,
    `color ${data.colorColumn}`,
    ...(data.idColumn === undefined ? [] : [`id ${data.idColumn}`]),
    `metric ${metricName(measure)}`,
  ];
  if (!flags.quiet) for (const notice of [choices.join("; "), ...data.notices]) say(notice);
  for (const warning of data.warnings) warn(warning);
}
