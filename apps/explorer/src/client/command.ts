/** The `crcp query` command that asks what the page is showing. */
import { metricName } from "@crcp/dataset/internal";
import { regionName, valueText } from "../common/wording.js";
import type { Choices } from "./choices.js";
import { byId, element } from "./dom.js";
import { geometryOf } from "./downloads.js";
import type { Model } from "./model.js";
import { isBounded, type Place, type Question } from "./question.js";

function quoted(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** `--box` cannot stand beside a shape, so with one all sides go by `--where`. */
function sideWords({ scene: { axes, command }, box, shape }: Place): string[] {
  const { boxAxes = axes.length } = command;
  const side = (value: number, axis: number): string =>
    Number.isFinite(value) ? valueText(axes[axis], value) : value < 0 ? "-inf" : "inf";
  const [low, high] = [box.min, box.max].map((values) => Array.from(values, side));
  const boxed = !shape && axes.some((_, axis) => axis < boxAxes && isBounded(box, axis));
  const ranges = axes.flatMap(({ name }, axis) => {
    // On a further axis even an open range is given: it leaves out the rows with no value there, as the page did.
    if (axis < boxAxes && (boxed || !isBounded(box, axis))) return [];
    return ["--where", `${name}=${low[axis].replace(/^-inf$/, "")}..${high[axis].replace(/^inf$/, "")}`];
  });
  return boxed ? ["--box", String([...low.slice(0, boxAxes), ...high.slice(0, boxAxes)]), ...ranges] : ranges;
}

/** For a POSIX shell. A lasso is part of the command, so that it needs no other file. */
function commandLine({ place, labels }: Question, { shape: chosen, group }: Choices, rank?: number): string {
  const { scene, shape } = place;
  const { axes, command, groups } = scene;
  const words = [...command.words, ...(groups?.[group].words ?? []), "--metric", metricName(scene.metric)];
  let piped = "";
  if (chosen && "listed" in chosen && command.regionWords) words.push(...command.regionWords);
  else if (shape && "center" in shape) {
    const center = shape.center.slice(0, command.boxAxes).map((value, axis) => valueText(axes[axis], value));
    words.push("--around", String([...center, shape.radius]));
  } else if (shape && "polygon" in shape) {
    const geometry = JSON.stringify(geometryOf(scene, shape));
    if (!command.piped) piped = `echo ${quoted(geometry)} | `;
    words.push("--regions", command.piped ? geometry : "-");
  } else if (shape) words.push(...sideWords({ ...place, box: shape.box, shape: undefined }));
  words.push(...sideWords(place));
  for (const label of labels[0]) words.push("--between", label);
  for (const label of labels[1]) words.push("--and", label);
  // The list of ten is exact under any ε, and so is `--top 1`.
  if (rank !== undefined) words.push("--top", String(rank + 1));
  return piped + words.map(quoted).join(" ");
}

/** A browser would break a line at the hyphens of a flag. */
function withWholeFlags(line: string): (HTMLElement | string)[] {
  return line
    .split(/(?<= )(--[a-z-]{1,20})(?= |$)/)
    .map((part, i) => (i % 2 ? element("span", {}, part) : part));
}

/** Which of the command's answers is the page's, and what the region's file leaves out. */
function notes({ input: { regions = [], groups, groupName, command }, place, state }: Model): string {
  const { shape, group } = state.choices;
  const said: string[] = [];
  if (shape && "listed" in shape && command.regionWords) {
    const name = regionName(regions, shape.listed);
    const shared = regions.filter((region) => region.name === name).length > 1;
    const which = `“${name}”${shared ? `, number ${shape.listed + 1}` : ""}`;
    said.push(`The command answers every region of the file; this one is ${which}.`);
  }
  if (groups && !groups[group].words)
    said.push(`The command answers every ${groupName}; this one is “${groups[group].label}”.`);
  if (place.shape && !("box" in place.shape) && place.regions.length > 1)
    said.push(
      `GeoJSON holds the shape alone, so give its file with ${sideWords(place).map(quoted).join(" ")}.`,
    );
  return said.join(" ");
}

export function attachCommand(model: Model): void {
  model.watch(
    ({ rank }) => [model.question, rank],
    () => {
      const { choices, rank } = model.state;
      const valid = model.place.problems.length === 0;
      byId<HTMLButtonElement>("copy").disabled = !valid;
      byId("command").replaceChildren(
        ...(valid ? withWholeFlags(commandLine(model.question, choices, rank)) : []),
      );
      byId("region-note").textContent = valid ? notes(model) : "";
    },
  );
}
