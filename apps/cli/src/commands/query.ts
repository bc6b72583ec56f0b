/** `crcp query`: results are written as they are found, so any number of them takes little memory. */
import { OptionError, type Pair } from "@crcp/engine";
import { type Answer, answersOf, questionOf } from "../answers.js";
import { type Boxes, boxesOf } from "../boxes.js";
import { checkOutput, writeAtomically } from "../files.js";
import type { Flags } from "../flags.js";
import { announce, type Loaded, load } from "../load.js";
import { csvWriter } from "../output/csv.js";
import { geojsonWriter } from "../output/geojson.js";
import { jsonWriter } from "../output/json.js";
import { resultOf } from "../output/result.js";
import { textWriter } from "../output/text.js";
import { type Part, partsOf } from "../parts.js";
import { sceneOf } from "../scene.js";
import { print, say } from "../terminal.js";

const WRITERS = { text: textWriter, json: jsonWriter, csv: csvWriter, geojson: geojsonWriter };
/** From this many boxes on, an index pays for itself. */
const BOXES_WORTH_AN_INDEX = 100;
/** The most pairs, and the most boxes, that a plot shows. */
const PLOTTED = 1000;

export async function run(file: string, flags: Flags): Promise<void> {
  if (file === "-" && flags.boxes === "-")
    throw new OptionError("FILE and --boxes cannot both be standard input");
  if (flags.plot !== undefined) {
    if (/\.(png|jpe?g|pdf|html?)$/i.test(flags.plot))
      throw new OptionError("--plot writes SVG; name the file .svg");
    await checkOutput(flags.plot, [file, flags.boxes]);
  }
  const loaded = await load(file, flags);
  const { data } = loaded;
  announce(loaded, flags);
  const question = questionOf(data, flags);
  const boxes = await boxesOf(data, flags);
  const writer = WRITERS[flags.format ?? "text"](data, flags.boxes !== undefined);
  const plotted: Pair[] = [];
  // Held back until the first answer, so that a refused question prints nothing.
  let start = writer.start ?? "";

  function* lines(answers: Iterable<Answer>, part: Part): Generator<string> {
    const { epsilon, structure } = part.index;
    const exact = question.top !== undefined || question.nearest || structure === "brute-force";
    for (const answer of answers) {
      const { pair } = answer;
      if (pair && flags.plot !== undefined) {
        const count = plotted.push({ ...pair, a: part.position(pair.a), b: part.position(pair.b) });
        if (count === 2 * PLOTTED) plotted.sort((p, q) => p.distance - q.distance).length = PLOTTED;
      }
      yield start + writer.write(resultOf(answer, part, data), exact ? 0 : epsilon);
      start = "";
    }
  }
  for (const part of partsOf(loaded, flags, boxes.count < BOXES_WORTH_AN_INDEX)) {
    await print(lines(await answersOf(part, boxes, question, flags), part));
  }
  await print([start, writer.end ?? ""]);
  if (flags.plot === undefined) return;
  await writeAtomically(flags.plot, [Buffer.from(await plot(file, loaded, boxes, plotted))]);
  if (!flags.quiet) say(`wrote ${flags.plot}`);
}

async function plot(file: string, loaded: Loaded, boxes: Boxes, pairs: Pair[]): Promise<string> {
  const { renderPlot } = await import("@crcp/explorer/plot");
  const shown = Array.from({ length: Math.min(boxes.count, PLOTTED) }, (_, i) => i).filter(
    (i) => !boxes.empty.has(i),
  );
  const scene = sceneOf(
    file,
    loaded,
    pairs.flatMap(({ a, b }) => [a, b]),
  );
  return renderPlot({
    ...scene,
    boxes: boxes.sides.some(Number.isFinite) ? shown.map((i) => boxes.at(i)) : [],
    pairs,
  });
}
