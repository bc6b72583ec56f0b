/** Pairs in the user's terms: rows, labels, and coordinates in the order in which they were named. */
import type { Categories } from "@crcp/io";
import { counted, mapAxes } from "@crcp/io/portable";
import { type Batch, type Column, type Field, fieldsOf, gather, labelColumn } from "../answer.js";
import { extraAxes } from "../axes.js";
import { lineString, mapPosition, rectangle } from "../geojson.js";
import type { GroupPlace } from "../groups.js";
import { endLines, type Placed, placeColumns, placeText } from "../places.js";
import type { RegionPlace } from "../regions.js";
import { axisColumn, distanceText, valueOn } from "../spelling.js";
import type { Study } from "../study.js";

export interface End {
  /** Where there are several files, the one that the row is in. */
  file?: string;
  /** Counted from 1. */
  row: number;
  id?: string;
  color: string;
  /** Times are text, in ISO 8601. A line or polygon has those of its point that is nearest to the other end. */
  coords: (number | string)[];
  /** The axes that only filter, by name. */
  values?: Record<string, number | string>;
}

export interface PairRow extends RegionPlace, GroupPlace {
  /** With `per`, the values of `a` and `b`. */
  per?: [string, string];
  distance: number | null;
  /** With `per` and `maxDistance`, the number of pairs that close. */
  count?: number;
  a?: End;
  b?: End;
}

/** A region with no pair has one entry, with −1 for both ends and NaN for the distance. */
interface Pairs extends Placed {
  a: Int32Array;
  b: Int32Array;
  distance: Float64Array;
  count: Float64Array;
  /** For `a` and for `b`, the codes of their colors and one column for each axis. */
  ends: { colors: Int32Array; axes: Float64Array[] }[];
}

export type PairBatch = Pairs & Required<Batch<PairRow>>;

export class PairLayout {
  readonly fields: Field[];
  private readonly columns: Column<Pairs>[];
  private readonly extra: number[];
  private readonly counts: boolean;
  private readonly guarantee: string;
  private position: ReturnType<typeof mapPosition> | undefined;

  /** @param single Whether the question is for the one closest pair, the only one that may be approximate. */
  constructor(
    private readonly study: Study,
    private readonly per: Categories | undefined,
    limited: boolean,
    single: boolean,
  ) {
    const { saved } = study.host;
    const { epsilon = saved?.epsilon ?? 0, structure = saved?.structure } = study.options;
    const exact = epsilon === 0 || !single || structure === "brute-force" || study.shapes;
    this.guarantee = exact ? "exact" : `within ${Number((100 * epsilon).toPrecision(12))}% of the closest`;
    this.extra = extraAxes(study.data);
    this.counts = per !== undefined && limited;
    const columns: Column<Pairs>[] = placeColumns(study, true);
    if (per)
      columns.push(
        labelColumn("per_a", per, ({ a }) => a),
        labelColumn("per_b", per, ({ b }) => b),
      );
    columns.push({ name: "distance", type: "number", of: ({ distance }) => distance });
    if (this.counts) {
      const of = ({ count }: Pairs) => (count.some((n) => n >= 2 ** 31) ? count : Int32Array.from(count));
      columns.push({ name: "count", type: "integer", of });
    }
    this.columns = [...columns, ...this.endColumns("a", 0), ...this.endColumns("b", 1)];
    this.fields = fieldsOf(this.columns);
  }

  batch([groups, regions, first, second, distance, count, ...foot]: Float64Array[]): PairBatch {
    const { study } = this;
    const [group, region, a, b] = [groups, regions, first, second].map((column) => Int32Array.from(column));
    const ends = [study.pointsAt(a), study.pointsAt(b)];
    if (study.shapes) for (const [i, axis] of mapAxes(study.data).entries()) ends[1].axes[axis] = foot[i];
    const pairs = { group, region, a, b, distance, count, ends };
    return {
      ...pairs,
      length: a.length,
      columns: () => this.columns.map(({ of }) => of(pairs)),
      row: (i) => this.row(pairs, i),
      text: (i) => this.text(this.row(pairs, i)),
      geometry: (i) => this.geometry(pairs, i),
    };
  }

  private endColumns(end: "a" | "b", side: number): Column<Pairs>[] {
    const { axes, coordinateAxes, files, rows, ids, labels } = this.study.data;
    const columns: Column<Pairs>[] = files ? [labelColumn("file", files, (pairs) => pairs[end])] : [];
    columns.push({ name: "row", type: "integer", of: (pairs) => gather(rows, pairs[end]) });
    if (ids) columns.push({ name: "id", type: "text", of: (pairs) => ({ codes: pairs[end], labels: ids }) });
    columns.push({ name: "color", type: "text", of: ({ ends }) => ({ codes: ends[side].colors, labels }) });
    const taken = columns.map(({ name }) => name);
    for (const axis of [...coordinateAxes, ...this.extra]) {
      const { name, kind } = axes[axis];
      columns.push(
        axisColumn(taken.includes(name) ? `${name}_value` : name, kind, ({ ends }) => ends[side].axes[axis]),
      );
    }
    return columns.map((column) => ({ ...column, name: `${end}_${column.name}` }));
  }

  private row(pairs: Pairs, i: number): PairRow {
    const { study, per } = this;
    const { box, region } = study.regions.place(pairs.region[i]);
    const { group, groups } = study.places[pairs.group[i]];
    const [a, b] = [pairs.a[i], pairs.b[i]];
    if (b < 0) return { box, region, group, groups, distance: null };
    return {
      box,
      region,
      group,
      groups,
      per: per && [per.labels[per.codes[a]] ?? "", per.labels[per.codes[b]] ?? ""],
      distance: pairs.distance[i],
      count: this.counts ? pairs.count[i] : undefined,
      a: this.end(a, pairs.ends[0], i),
      b: this.end(b, pairs.ends[1], i),
    };
  }

  private end(point: number, own: Pairs["ends"][number], i: number): End {
    const { extra } = this;
    const { axes, coordinateAxes, rows, ids, files, labels } = this.study.data;
    const on = (axis: number): number | string => valueOn(axes[axis], own.axes[axis][i]);
    return {
      file: files?.labels[files.codes[point]],
      row: rows[point],
      id: ids?.at(point),
      color: labels[own.colors[i]],
      coords: coordinateAxes.map(on),
      values:
        extra.length > 0 ? Object.fromEntries(extra.map((axis) => [axes[axis].name, on(axis)])) : undefined,
    };
  }

  /** The distance with its unit and guarantee, then one line for each end. */
  private text(row: PairRow): string {
    const { a, b, distance, per, count } = row;
    const prefix = placeText(row, this.study, per && [per.join(" and ")]);
    if (!a || !b || distance === null) return `${prefix}no pair\n`;
    const among = count === undefined ? "" : `, ${counted(count, "pair")}`;
    const length = distanceText(distance, this.study.data);
    return `${prefix}distance ${length} (${this.guarantee})${among}\n${endLines(wordsOf(a), wordsOf(b))}`;
  }

  /** A grid gives its tiles, to be shaded as a map. Anything else gives a line from one end to the other. */
  private geometry({ region, b, ends }: Pairs, i: number): object | null {
    const { data, regions } = this.study;
    this.position ??= mapPosition(data);
    const { position } = this;
    const shape = regions.kind === "grid" ? regions.shape(region[i]) : undefined;
    if (shape && "box" in shape) return rectangle(position(shape.box.min), position(shape.box.max));
    if (b[i] < 0) return null;
    return lineString(
      ends.map(({ axes }) => position(axes.map((column) => column[i]))),
      data.geographic,
    );
  }
}

function wordsOf({ file, color, id, row, coords, values = {} }: End): string[] {
  return [
    color,
    ...(id === undefined ? [] : [id]),
    `${file === undefined || file === color ? "" : `${file} `}row ${row}`,
    `(${coords.join(", ")})`,
    ...Object.entries(values).map(([name, value]) => `${name} ${value}`),
  ];
}
