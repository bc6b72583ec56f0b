/** The results and the region as files. */
import { csvLine } from "@crcp/dataset/internal";
import type { Box } from "@crcp/geometry";
import { placeOf } from "../common/scene.js";
import { fileOf, idOf, isTime, rowOf, valueText } from "../common/wording.js";
import type { Ball, PageInput, Polygon, Rings } from "../types.js";
import type { Pairs } from "../worker/protocol.js";
import { byId, save } from "./dom.js";
import type { Model } from "./model.js";
import { isBounded, type Place } from "./question.js";

/** A file that can be downloaded now. Its text is made only on a click. */
interface Offer {
  readonly name: `${string}.${keyof typeof FORMATS}`;
  text(): string | Promise<string>;
}

const FORMATS = { csv: "CSV", geojson: "GeoJSON" };

/** As GeoJSON. A circle is its center. */
export function geometryOf({ command }: PageInput, shape: Ball | { polygon: Polygon }): object {
  const { mapAxes = [0, 1], boxAxes } = command;
  const position = (at: readonly number[]): number[] => [
    ...mapAxes.map((axis) => at[axis]),
    ...at.slice(2, boxAxes),
  ];
  const rings = (each: Rings): number[][][] => each.map((ring) => ring.map(position));
  if ("center" in shape) return { type: "Point", coordinates: position(shape.center) };
  const { polygon } = shape;
  if (!("type" in polygon)) return { type: "Polygon", coordinates: rings(polygon) };
  const coordinates =
    polygon.type === "Polygon" ? rings(polygon.coordinates) : polygon.coordinates.map(rings);
  return { type: polygon.type, coordinates };
}

function cellsOf({ axes }: PageInput, values: ArrayLike<number>): (string | number)[] {
  return Array.from(values, (value, axis) =>
    isTime(axes[axis]) && Number.isFinite(value) ? valueText(axes[axis], value) : value,
  );
}

/** The table that `--boxes` reads: the coordinates, and each further axis that is bounded. */
function boxTable(scene: PageInput, box: Box): string {
  const { axes, command } = scene;
  const given = (_: unknown, axis: number): boolean =>
    axis < (command.boxAxes ?? axes.length) || isBounded(box, axis);
  const names = ["min", "max"].flatMap((side) => axes.filter(given).map(({ name }) => `${side}_${name}`));
  return csvLine(names) + csvLine([box.min, box.max].flatMap((sides) => cellsOf(scene, sides).filter(given)));
}

/** A region of the file, cut down by the typed sides. Two spans of longitude may meet in no one box. */
function cutBox({ scene, box }: Place, { min, max }: Box): Box | undefined {
  if (isBounded(box, 0) && (box.min[0] > box.max[0] || min[0] > max[0])) return undefined;
  const cut = {
    min: scene.axes.map((_, axis) => Math.max(min[axis], box.min[axis])),
    max: scene.axes.map((_, axis) => Math.min(max[axis], box.max[axis])),
  };
  return cut.min.some((low, axis) => low > cut.max[axis] && isBounded(box, axis)) ? undefined : cut;
}

/** With the columns of the command's CSV, but for `box`. */
function pairTable(scene: PageInput, pairs: Pairs): string {
  const own = ["row", ...(scene.ids ? ["id"] : []), ...(scene.files ? ["file"] : []), "color"];
  const fields = [...own, ...scene.axes.map(({ name }) => (own.includes(name) ? `${name}_value` : name))];
  const end = (point: number): (string | number)[] => [
    rowOf(scene, point),
    ...(scene.ids ? [idOf(scene, point)] : []),
    ...[fileOf(scene, point) ?? []].flat(),
    scene.labels[scene.colors[point]],
    ...cellsOf(scene, placeOf(scene, point)),
  ];
  const names = ["distance", ...["a", "b"].flatMap((side) => fields.map((field) => `${side}_${field}`))];
  return [names, ...pairs.map(({ a, b, distance }) => [distance, ...end(a), ...end(b)])]
    .map((fields) => csvLine(fields))
    .join("");
}

function regionOffer({ scene, place }: Model): Offer | undefined {
  const { shape, problems, regions } = place;
  if (problems.length > 0 || regions.length === 0) return undefined;
  if (shape && !("box" in shape)) {
    const properties = { name: shape.name, ...("radius" in shape && { radius: shape.radius }) };
    return {
      name: "region.geojson",
      text: () => `${JSON.stringify({ type: "Feature", properties, geometry: geometryOf(scene, shape) })}\n`,
    };
  }
  const box = shape ? cutBox(place, shape.box) : place.box;
  return box && { name: "region.csv", text: () => boxTable(scene, box) };
}

/** @param everyColor Gives the closest pair of each two colors, of which the page's table has only the commonest. */
export function attachDownloads(model: Model, everyColor: (place: Place) => Promise<Pairs>): void {
  const offers: Record<string, () => Offer | undefined> = {
    "save-region": () => regionOffer(model),
    "save-pairs": () => {
      const { scene, question, state } = model;
      const pairs = state.topTen?.to === question ? state.topTen.value : undefined;
      return pairs?.length ? { name: "pairs.csv", text: () => pairTable(scene, pairs) } : undefined;
    },
    "save-table": () => {
      const { scene, place, state } = model;
      if (state.table?.to !== place || (state.table.value?.present ?? 0) < 2) return undefined;
      return { name: "colors.csv", text: async () => pairTable(scene, await everyColor(place)) };
    },
  };
  for (const [id, offerNow] of Object.entries(offers)) {
    const button = byId<HTMLButtonElement>(id);
    button.addEventListener("click", async () => {
      const offer = offerNow();
      if (!offer) return;
      button.ariaBusy = "true";
      try {
        save(offer.name, new Blob([await offer.text()], { type: "application/octet-stream" }));
      } catch (error) {
        byId("notice").textContent = `${offer.name} was not saved: ${(error as Error).message}`;
      }
      button.ariaBusy = "false";
    });
    model.watch(
      () => [offerNow()?.name],
      () => {
        const name = offerNow()?.name;
        button.disabled = !name;
        button.textContent = `Download ${FORMATS[name?.endsWith(".geojson") ? "geojson" : "csv"]}`;
      },
    );
  }
}
