/** `crcp build`: indexes a file and saves the index with the rows' numbers, ids and column names. */
import { OptionError } from "@crcp/engine";
import { counted } from "@crcp/io/internal";
import { boxesOf, typedBoxes } from "../boxes.js";
import { checkOutput, writeAtomically } from "../files.js";
import { type Flags, rangesOf } from "../flags.js";
import { announce, load } from "../load.js";
import { indexOf, isNamed, prepare, restrict } from "../parts.js";
import { attachmentsOf } from "../saved.js";
import { say } from "../terminal.js";

export async function run(file: string, flags: Flags): Promise<void> {
  const output = flags.output as string;
  await checkOutput(output, [file]);
  const loaded = await load(file, flags);
  announce(loaded, flags);
  const bounds = await boxesOf(loaded.data, flags);
  if (bounds.empty.size > 0) throw new OptionError("the ranges of --where do not overlap");
  const data = rangesOf(flags).length > 0 ? restrict(loaded.data, bounds.at(0)) : loaded.data;
  const shapes = flags.prepare && (await typedBoxes(flags.prepare, "--prepare", data));

  // Labels in place of their codes, so that programs that load the index know the colors by name.
  const colors = Array.from(data.colors, (code) => data.labels[code]);
  const index = indexOf({ ...data, colors }, loaded, flags, false);
  if (shapes)
    await prepare(
      index,
      Array.from({ length: shapes.count }, (_, i) => shapes.at(i)),
      flags,
    );
  else if (isNamed(index)) await prepare(index, "all", flags);

  const chunks = index.toChunks(attachmentsOf(data));
  await writeAtomically(output, chunks);
  const size = chunks.reduce((sum, { length }) => sum + length, 0);
  if (!flags.quiet) say(`wrote ${output}: ${counted(index.size, "point")}, ${counted(size, "byte")}`);
}
