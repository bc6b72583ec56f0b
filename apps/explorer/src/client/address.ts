/** The state in the address, after the #, so that a view can be reloaded, come back to and shared. */
import { metricName } from "@crcp/dataset/internal";
import { isGeo } from "../common/scene.js";
import type { PageInput } from "../types.js";
import { showRegion } from "./actions.js";
import type { Choices, Shape } from "./choices.js";
import { byId } from "./dom.js";
import { rounded } from "./edits.js";
import type { Model } from "./model.js";
import { basesOf } from "./question.js";
import type { State } from "./state.js";

/** Browsers refuse to change the address many times a second. */
const PAUSE_MILLISECONDS = 350;
const SIDES = ["min", "max"];

/** No name starts another, so one that was cut short is no name. */
function baseName(base: Choices["base"]): string {
  return metricName({ base }).replace(/:.*/, "");
}

/** The metric comes last, and shows that an address is whole. */
export function addressOf({
  choices: { sides, shape, ends, base, group },
  drawn,
  view,
  rank,
}: State): string {
  const fields = new URLSearchParams(group > 0 ? { group: String(group + 1) } : {});
  for (const [axis, texts] of sides.entries())
    for (const [side, text] of texts.entries()) if (text) fields.set(`${SIDES[side]}${axis + 1}`, text);
  if (shape && "listed" in shape) fields.set("region", String(shape.listed + 1));
  if (shape && "corners" in shape) fields.set("lasso", String(shape.corners));
  if (shape && "center" in shape) fields.set("circle", String([...shape.center, shape.radius]));
  for (const label of ends[0]) fields.append("between", label);
  for (const label of ends[1]) fields.append("and", label);
  if (rank !== undefined) fields.set("rank", String(rank + 1));
  if (drawn[0] !== 0 || drawn[1] !== 1) fields.set("axes", String(drawn.map((axis) => axis + 1)));
  fields.set("y", view.up > 0 ? "up" : "down");
  const { x0, y0, x1, y1 } = view.rect;
  fields.set(
    "view",
    String([x0, y0, x1, y1].map((value, i) => rounded(undefined, value, 0.1 / (i % 2 ? view.sy : view.sx)))),
  );
  fields.set("metric", baseName(base));
  return `#${String(fields).replaceAll("%2C", ",").replaceAll("%3A", ":")}`;
}

/** The numbers of a field, if it is there. An address can be meant for other data, so each is checked. */
function numbersOf(
  fields: URLSearchParams,
  name: string,
  fit: (values: number[]) => boolean,
): number[] | undefined {
  const values = fields
    .get(name)
    ?.split(",")
    .map((text) => (text === "" ? NaN : Number(text)));
  if (values && !(values.every(Number.isFinite) && fit(values))) throw new RangeError(name);
  return values;
}

function countsTo(last: number, length: number): (values: number[]) => boolean {
  return (values) =>
    values.length === length &&
    new Set(values).size === length &&
    values.every((value) => Number.isInteger(value) && value >= 1 && value <= last);
}

function shapeOf(fields: URLSearchParams, input: PageInput): Shape | undefined {
  const { axes, regions = [] } = input;
  const region = numbersOf(fields, "region", countsTo(regions.length, 1));
  const lasso = numbersOf(
    fields,
    "lasso",
    ({ length }) => axes.length > 1 && length >= 6 && length % 2 === 0,
  );
  const circle = numbersOf(
    fields,
    "circle",
    (values) =>
      values.length === axes.length + 1 &&
      values[axes.length] >= 0 &&
      (!isGeo(input) || Math.abs(values[1]) <= 90),
  );
  if (region) return { listed: region[0] - 1 };
  if (lasso)
    return { corners: Array.from({ length: lasso.length / 2 }, (_, i) => lasso.slice(2 * i, 2 * i + 2)) };
  return circle && { center: circle.slice(0, -1), radius: circle[axes.length] };
}

/** Throws a RangeError with the name of a field that does not fit the page, before anything has changed. */
function follow(model: Model, fields: URLSearchParams, base: Choices["base"]): void {
  const { input } = model;
  const [group] = numbersOf(fields, "group", countsTo(input.groups?.length ?? 1, 1)) ?? [1];
  const side = (name: string, axis: number): string => fields.get(`${name}${axis + 1}`) ?? "";
  const choices: Choices = {
    sides: input.axes.map((_, axis) => [side("min", axis), side("max", axis)]),
    shape: shapeOf(fields, input),
    ends: [fields.getAll("between"), fields.getAll("and")],
    base,
    group: group - 1,
  };
  const [across, up] = numbersOf(fields, "axes", countsTo(input.axes.length, 2)) ?? [1, 2];
  const [rank] = numbersOf(fields, "rank", countsTo(10, 1)) ?? [];
  const sight = numbersOf(fields, "view", ([x0, y0, x1, y1]) =>
    [x1 - x0, y1 - y0].every((span) => span > 1e-300 && span < 1e300),
  );
  const drawn = [across - 1, up - 1] as const;
  const down = fields.has("y") ? fields.get("y") === "down" : model.first.down;
  model.choose(choices, {});
  model.update({ drawn, down, rank: rank && rank - 1 });
  const [x0, y0, x1, y1] = sight ?? [];
  model.update({
    view: sight ? model.plane.fit({ x0, y0, x1, y1 }, model.view.size, 1) : model.regionView(),
  });
}

function showFirst(model: Model): void {
  const { choices, ...rest } = model.first;
  model.choose(choices, {});
  model.update({ ...rest, rank: undefined });
  showRegion(model);
}

/** Shows what the address says, or says why not. */
function read(model: Model): string {
  const fields = new URLSearchParams(location.hash.slice(1));
  const base = basesOf(model.input).find((each) => baseName(each) === fields.get("metric"));
  if (base === undefined) {
    showFirst(model);
    return location.hash && "The address was cut short, or is another page’s, so this is the first view.";
  }
  try {
    follow(model, fields, base);
    return "";
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return `The address was not followed: its “${error.message}” does not fit this page.`;
  }
}

export function attachAddress(model: Model): void {
  /** The state that the address stands for. There is none while an address is being followed. */
  let written: string | undefined;
  const onAddress = (): void => {
    written = undefined;
    byId("notice").textContent = read(model);
    written = addressOf(model.state);
  };
  onAddress();
  addEventListener("hashchange", onAddress);

  let pause: ReturnType<typeof setTimeout> | undefined;
  const write = (): void => {
    const address = addressOf(model.state);
    if (written === undefined || address === written) return;
    written = address;
    history.replaceState(null, "", address);
    pause = setTimeout(() => {
      pause = undefined;
      write();
    }, PAUSE_MILLISECONDS);
  };
  model.watch(
    ({ choices, drawn, view, rank }) => [choices, drawn, view, rank],
    () => pause || write(),
  );
  addEventListener("beforeunload", write);
}
