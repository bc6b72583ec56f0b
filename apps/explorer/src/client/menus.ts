/** The menus: the group, the metric, the two axes drawn and their direction, and the regions on offer. */
import type { Drawn } from "../common/plane.js";
import { isGeo } from "../common/scene.js";
import { metricName, regionName } from "../common/wording.js";
import { showRegion } from "./actions.js";
import { byId, element } from "./dom.js";
import { metricEdit, shapeEdit } from "./edits.js";
import type { Model } from "./model.js";
import { basesOf } from "./question.js";

function menu(
  model: Model,
  id: string,
  names: string[],
  selected: () => number,
  pick: (at: number) => void,
): void {
  const select = byId<HTMLSelectElement>(id);
  for (const name of names) select.append(element("option", {}, name));
  select.disabled = names.length === 1;
  select.addEventListener("change", () => pick(select.selectedIndex));
  model.watch(
    () => [selected()],
    () => {
      select.selectedIndex = selected();
    },
  );
}

function attachAxes(model: Model): void {
  const names = model.input.axes.map(({ name }) => name);
  byId("axes-choice").hidden = names.length < 2;
  for (const [direction, id] of ["axis-across", "axis-up"].entries()) {
    const pick = (axis: number): void => {
      const { drawn } = model.state;
      // To choose the axis that the other direction has is to exchange the two.
      const other = drawn[1 - direction] === axis ? drawn[direction] : drawn[1 - direction];
      model.update({ drawn: (direction === 0 ? [axis, other] : [other, axis]) satisfies Drawn });
    };
    menu(model, id, names, () => model.state.drawn[direction], pick);
  }
}

function attachDirection(model: Model): void {
  const box = byId<HTMLInputElement>("down");
  box.addEventListener("change", () => model.update({ down: box.checked }));
  model.watch(
    () => [model.plane],
    () => {
      const { geo, axes } = model.plane;
      byId("down-choice").hidden = geo || !axes[1];
      byId("down-name").textContent = `${axes[1]?.name} runs downward, as in an image`;
      box.checked = model.state.down;
    },
  );
}

function attachGroups(model: Model): void {
  const { groups = [], groupName = "" } = model.input;
  byId("group-choice").hidden = groups.length === 0;
  byId("group-name").textContent = groupName;
  const labels = groups.map(({ label }) => label);
  menu(
    model,
    "group",
    labels,
    () => model.state.choices.group,
    (group) => model.choose({ group }),
  );
}

function attachRegions(model: Model): void {
  const { regions = [] } = model.input;
  const order = regions
    .map((_, listed) => ({ listed, name: regionName(regions, listed) }))
    .sort((p, q) => COLLATOR.compare(p.name, q.name));
  const selected = (): number => {
    const { shape } = model.state.choices;
    return shape && "listed" in shape ? 1 + order.findIndex(({ listed }) => listed === shape.listed) : 0;
  };
  byId("region-choice").hidden = regions.length === 0;
  menu(model, "regions", ["none", ...order.map(({ name }) => name)], selected, (at) => {
    model.choose(shapeEdit(model, at > 0 ? { listed: order[at - 1].listed } : undefined));
    showRegion(model);
  });
}

const COLLATOR = new Intl.Collator("en-US", { numeric: true });

export function attachMenus(model: Model): void {
  const bases = basesOf(model.input);
  const names = bases.map(
    (base) => metricName(base) + (isGeo(model.input) && typeof base === "number" ? " in degrees" : ""),
  );
  const selected = (): number => bases.indexOf(model.state.choices.base);
  menu(model, "metric", names, selected, (at) => model.choose(metricEdit(model, bases[at])));
  attachAxes(model);
  attachDirection(model);
  attachGroups(model);
  attachRegions(model);
}
