/** `crcp build`: indexes a file and saves the index with the rows' numbers, ids and column names. */
import { attachmentsOf, isNamed, typedBox } from "@crcp/dataset/internal";
import { type Box, OptionError } from "@crcp/engine";
import { counted } from "@crcp/io/internal";
import type { Option } from "commander";
import { checkOutputs, writeAtomically } from "../files.js";
import { type Flags, list } from "../flags.js";
import * as shared from "../options.js";
import { threadRunner } from "../runner.js";
import { openStudy } from "../study.js";
import { say } from "../terminal.js";

export const options = (): Record<string, Option[]> => ({
  Output: [shared.flag("-o, --output <FILE.crcp>", "where to save it").makeOptionMandatory(), shared.quiet()],
  Columns: shared.columns(),
  Distance: shared.distance(),
  Index: [
    ...shared.index(),
    shared.repeated("--prepare <BOX>", "build for boxes with these open and closed sides", list),
  ],
  Reading: shared.reading(),
});

export async function run(paths: string[], flags: Flags): Promise<void> {
  const output = flags.output as string;
  await checkOutputs(paths, flags);
  const { study } = await openStudy(paths, flags, "points");
  if (study.regions.isEmpty(0)) throw new OptionError("the ranges of --where do not overlap");
  const members = study.membersInRange();
  const shapes: Box[] = [];
  for (const sides of flags.prepare ?? []) shapes.push(await typedBox(sides, "prepare", study.data));

  const index = study.indexer.index(members, false);
  if (shapes.length > 0 || isNamed(index))
    await threadRunner(flags).prepare(index, shapes.length > 0 ? shapes : "all");

  const chunks = index.toChunks(attachmentsOf(study, members));
  await writeAtomically(output, chunks);
  const size = chunks.reduce((sum, { length }) => sum + length, 0);
  if (!flags.quiet) say(`wrote ${output}: ${counted(index.size, "point")}, ${counted(size, "byte")}`);
}
