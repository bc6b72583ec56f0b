/**
 * The closest pair for each two values of a column that is not the color.
 *
 * An index has one label for each point, and here that must be the value. So the pairs that count are split into
 * *cuts*: two sets of points such that every pair across them counts. Two colors differ in some bit of their numbers,
 * and each bit gives a cut. To count pairs, each must be in one cut only, so then the halves are cut further alone.
 */
import { EITHER, FIRST, SECOND } from "@crcp/core/internal";
import type { CrcpIndex, QueryOptions } from "@crcp/engine";
import type { RangeLike } from "@crcp/geometry";
import type { Categories } from "@crcp/io";
import { type Members, membersWhere } from "../select.js";
import type { Study } from "../study.js";
import type { Found, Terms } from "./types.js";

export class PerColumn {
  private readonly cuts: { index: CrcpIndex; members: Int32Array; options: QueryOptions }[] = [];
  private readonly roles: Uint8Array;

  constructor(
    private readonly study: Study,
    private readonly terms: Terms,
    members: Members,
    private readonly column: Categories,
  ) {
    const { data, split } = study;
    const roles = terms.ends.roles();
    this.roles = roles;
    const points = membersWhere(data, members, (i) => roles[i] !== 0);
    if (split !== undefined || terms.ends.sameColor) {
      this.across(this.having(points, FIRST), this.having(points, SECOND, EITHER));
      this.across(this.having(points, SECOND), this.having(points, EITHER));
      const both = this.having(points, EITHER);
      this.add(
        both,
        both.map((i) => column.codes[i] + 1),
        { sameColor: true },
      );
      return;
    }
    // Colors whose points all have one role can share a number, which often leaves a single cut.
    const colorRoles = new Map<number, number>();
    for (const i of points) colorRoles.set(data.colors[i], (colorRoles.get(data.colors[i]) ?? 0) | roles[i]);
    const numbers = new Map<number, number>();
    const numberOfColor = new Map<number, number>();
    for (const [color, role] of colorRoles) {
      const key = role === EITHER ? color : -role;
      numberOfColor.set(color, numbers.get(key) ?? numbers.set(key, numbers.size).size - 1);
    }
    const cut = (some: Int32Array, bit: number): void => {
      if (bit >= numbers.size || some.length < 2) return;
      const [left, right] = [0, bit].map((half) =>
        some.filter((i) => ((numberOfColor.get(data.colors[i]) as number) & bit) === half),
      );
      this.across(this.having(left, FIRST, EITHER), this.having(right, SECOND, EITHER));
      this.across(this.having(left, SECOND), this.having(right, FIRST, EITHER));
      this.across(this.having(left, EITHER), this.having(right, FIRST));
      for (const next of terms.maxDistance === undefined ? [some] : [left, right]) cut(next, 2 * bit);
    };
    cut(points, 1);
  }

  async find(range: RangeLike): Promise<Iterable<Found>> {
    const { maxDistance, minDistance } = this.terms;
    const tables: Found[][] = [];
    for (const { index, members, options } of this.cuts) {
      const table = await this.study.tableRunner.closestPairsByColor(index, range, {
        ...options,
        maxDistance,
        minDistance,
      });
      tables.push(
        table.map(({ a, b, distance, count }) => ({ a: members[a], b: members[b], distance, count })),
      );
    }
    return tables.flat();
  }

  private having(points: Int32Array, role: number, other = role): Int32Array {
    return points.filter((i) => this.roles[i] === role || this.roles[i] === other);
  }

  /** Each side gets a color of its own for each value. */
  private across(left: Int32Array, right: Int32Array): void {
    if (left.length === 0 || right.length === 0) return;
    const members = new Int32Array(left.length + right.length);
    const colors = new Int32Array(members.length);
    const sides = [new Set<number>(), new Set<number>()];
    for (let at = 0, l = 0, r = 0; at < members.length; at++) {
      const side = r === right.length || left[l] < right[r] ? 0 : 1;
      members[at] = side === 0 ? left[l++] : right[r++];
      colors[at] = 2 * (this.column.codes[members[at]] + 1) + side;
      sides[side].add(colors[at]);
    }
    this.add(members, colors, { between: [[...sides[0]], [...sides[1]]] });
  }

  private add(members: Int32Array, colors: Int32Array, options: QueryOptions): void {
    if (members.length > 1) this.cuts.push({ index: this.study.index(members, colors), members, options });
  }
}
