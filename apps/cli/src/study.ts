/** From the files and flags of a command to the library's study of them. */
import { resolve } from "node:path";
import { type Opened, type OpenOptions, openStudy as open, type QuestionName } from "@crcp/dataset/internal";
import { OptionError } from "@crcp/engine";
import { type Dataset, readRegions } from "@crcp/io";
import { option } from "@crcp/io/internal";
import type { Flags } from "./flags.js";
import { InputFile } from "./input-file.js";
import { threadRunner } from "./runner.js";
import { say, warn } from "./terminal.js";

export type Notice = Parameters<Parameters<typeof open>[2]["onNotice"]>[0];

export interface How {
  /** Whether the files will be read a second time. */
  again?: boolean;
  onNotice?(notice: Notice): void;
}

export function speak({ level, text }: Notice, quiet = false): void {
  if (level === "doubt") warn(String(text));
  else if (level === "choice" || !quiet) say(String(text));
}

export async function openStudy(
  paths: readonly string[],
  flags: Flags,
  question: QuestionName,
  how: How = {},
): Promise<Opened<InputFile>> {
  const piped = [...paths, flags.against, flags.regions, flags.boxes].filter((path) => path === "-");
  if (piped.length > 1) throw new OptionError("only one file can be standard input");
  const places = paths.map((path) => resolve(path));
  const twice = paths.find((_, i) => places.indexOf(places[i]) !== i);
  if (twice !== undefined) throw new OptionError(`${twice} is given twice`);
  const inputs = paths.map((path) => new InputFile(path));
  if (how.again) for (const input of inputs) await input.keep();
  return open(inputs, flags as OpenOptions, {
    question,
    against: flags.against === undefined ? undefined : new InputFile(flags.against),
    regions: regionsOf(flags),
    runner: threadRunner(flags),
    onNotice: how.onNotice ?? ((notice) => speak(notice, flags.quiet)),
  });
}

function regionsOf(flags: Flags) {
  const { regionId, regionLayer: layer, decimal, encoding, comment } = flags;
  const path = flags.regions ?? flags.boxes;
  if (path === undefined) {
    const stray = (["regionId", "regionLayer"] as const).find((name) => flags[name] !== undefined);
    if (stray) throw new OptionError(`${option(stray)} needs --regions`);
    return undefined;
  }
  return async (like: Dataset) => {
    const file = new InputFile(path);
    const axes = like.coordinateAxes.map((axis) => like.axes[axis]);
    const dateOrder = flags.dateOrder ?? like.dateOrder;
    const regions = await file.named(() =>
      readRegions(file.source, { axes, like, regionId, layer, decimal, encoding, dateOrder, comment }),
    );
    const named = flags.regions !== undefined || regions.idColumn !== undefined;
    return { ...regions, title: file.name, names: named ? regions.names : undefined };
  };
}
