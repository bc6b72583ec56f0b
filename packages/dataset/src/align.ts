/** Which axis of one file is which of another. Files that cannot be compared are refused by name. */
import { msg, type Notice, option } from "@crcp/geometry/internal";
import type { Dataset } from "@crcp/io";
import { checkSameSystem, DataError, matches, quote, roleOf } from "@crcp/io/portable";
import { coordinateNames, extraAxes } from "./axes.js";
import { metersIn, rounded } from "./units.js";

export interface Alignment {
  /** For each axis of the model, the other file's. */
  order: number[];
  /** What turns the other file's coordinates into the model's unit. */
  scale: number;
  notices: Notice[];
}

type Named = { name: string; data: Dataset };

export function align(model: Named, other: Named): Alignment {
  const [a, b] = [model.data, other.data];
  const both = `${model.name} and ${other.name}`;
  const each = (names: (data: Dataset) => string[]): string => `${quote(names(a))} and ${quote(names(b))}`;
  checkSameSystem(model, other);
  const differ = (names: (data: Dataset) => string[]): Error =>
    new DataError(msg`${both} have different axes, ${each(names)}; choose with ${option("coords")}`);
  if (a.coordinateAxes.length !== b.coordinateAxes.length) throw differ(coordinateNames);

  const coordinates = coordinateOrder(a, b);
  const extra = extraAxes(a).map(
    (axis) => extraAxes(b).find((own) => matches(a.axes[axis].name, [b.axes[own].name]).length > 0) ?? -1,
  );
  if (a.dims !== b.dims || extra.includes(-1)) {
    const names = each(({ axes }) => axes.map(({ name }) => name));
    throw new DataError(`${both} have the axes ${names}; one that only filters must be in both`);
  }
  const order = [...coordinates, ...extra];
  if (b.rows.length > 0 && a.axes.some(({ kind }, axis) => kind !== b.axes[order[axis]].kind)) {
    throw differ(({ axes }) => axes.map(({ name, kind }) => `${name} (${kind})`));
  }
  const names = quote(coordinates.map((axis) => b.axes[axis].name));
  const scale = scaleOf(model, other);
  const choices = [
    coordinates.some((own, axis) => own !== axis) &&
      `the coordinates are matched by their names, in the order ${names}`,
    scale !== 1 && `the coordinates are converted from ${b.unit} to ${a.unit}`,
  ];
  return {
    order,
    scale,
    notices: choices.flatMap((text) => (text ? { level: "choice", text: msg`${other.name}: ${text}` } : [])),
  };
}

/** A file that states no unit is taken to have the other's. */
function scaleOf({ name, data }: Named, other: Named): number {
  const { unit, shapes } = other.data;
  if (data.geographic || !data.unit || !unit || data.unit === unit) return 1;
  const [from, to] = [metersIn(other.data), metersIn(data)];
  if (from && to && (from === to || !shapes)) return rounded(from / to);
  throw new DataError(`${name} is in ${data.unit} and ${other.name} in ${unit}; convert one of them`, {
    code: "different-units",
  });
}

/** Coordinates correspond by position, unless their names show the same ones in another order. */
function coordinateOrder(model: Dataset, other: Dataset): number[] {
  const [wanted, own] = [model, other].map(({ axes, coordinateAxes }) =>
    axes.slice(0, coordinateAxes.length).map(({ name }) => {
      const role = roleOf(name)?.role;
      return role === "longitude" ? "x" : role === "latitude" ? "y" : (role ?? name);
    }),
  );
  const order = wanted.map((meaning) => own.indexOf(meaning));
  const isPermutation = !order.includes(-1) && new Set(order).size === own.length;
  return isPermutation && !model.geographic ? order : [...wanted.keys()];
}
