/**
 * A metric made ready for hot loops.
 *
 * Searches use *comparable distances*, called keys in the arithmetic below: numbers that order pairs as
 * their distances do but cost less, such as the square under L2. That of a pair that breaks a gap is
 * Infinity. One class serves every metric, so call sites stay monomorphic when a process mixes metrics.
 *
 * A point is a *row* of `stride` numbers: its coordinates and then, on the globe or in a periodic cell,
 * the position that is measured. A box is `stride` minima followed by the maxima.
 */
import { Cell } from "./cell.js";
import { Ellipsoid } from "./ellipsoid.js";
import { OptionError } from "./errors.js";
import { Gaps } from "./gaps.js";
import { Globe, isOnePlace } from "./globe.js";
import { apart, apartAround, span } from "./intervals.js";
import { isNorm, type Metric, type Norm, type NormFunction } from "./metric.js";
import { compileNorm, leastExponent, perAxis } from "./norm.js";

const L2 = 0;
const L1 = 1;
const LINF = 2;
const GLOBE = 3;
const OTHER = 4;

/** With the range of coordinates, this keeps every squared distance a normal float64. */
const WEIGHT_RANGE = 1e30;

export class DistanceKernel {
  /** The numbers in a point's row. */
  readonly stride: number;
  /** @internal */
  readonly globe: Globe | undefined;
  /** @internal */
  readonly cell: Cell | undefined;
  /** @internal The length of each row axis's unit vector. It is 0 for an axis that does not measure. */
  readonly units: Float64Array;
  /** @internal The same for a tree that ranges will search. On the globe those are in degrees. */
  readonly rangeUnits: Float64Array;
  /** @internal The largest difference allowed on each axis, if any is limited. */
  readonly gaps: Float64Array | undefined;
  /** @internal The least p of an L_p in the metric. From 1 up, the triangle inequality holds. */
  readonly exponent: number;
  /** @internal The p, if keys are 1, 2 or ∞ arithmetic on the axes that measure, or on the globe are bounded by that. */
  readonly power: number | undefined;
  /** @internal Whether that arithmetic gives keys but for rounding. On the ellipsoid it only bounds them from below. */
  readonly isTight: boolean;
  private readonly form: number;
  private readonly gapTests: Gaps | undefined;
  private readonly norm: NormFunction | undefined;
  private readonly differences: number[];
  /** The first row axis that may measure. */
  private readonly first: number;
  /** Whether keys come from the first two axes alone, by L1, L2 or L∞. */
  private readonly planar: boolean;
  /** @internal Whether a key is the sum of three squares, wherever that sum lies from `solidFrom` to `solidTo`. */
  readonly solid: boolean;
  /** @internal */
  readonly solidFrom: number;
  /** @internal */
  readonly solidTo: number;
  private readonly axisZ: number;
  private readonly unitX: number;
  private readonly unitY: number;
  private readonly unitZ: number;

  constructor(
    readonly metric: Metric,
    readonly dims: number,
  ) {
    const gaps = new Float64Array(dims).fill(Infinity);
    let base = metric;
    for (; base.kind === "within-gaps"; base = base.metric) {
      for (const [i, gap] of perAxis(base.gaps, dims, "gaps").entries()) gaps[i] = Math.min(gaps[i], gap);
    }
    this.gaps = gaps.some(Number.isFinite) ? gaps : undefined;
    const isRound = base.kind === "great-circle" || base.kind === "wgs84";
    this.globe = !isRound ? undefined : base.kind === "wgs84" ? new Ellipsoid(dims) : new Globe(dims);
    if (this.globe && dims < 2)
      throw new OptionError(`${this.globe.name} needs longitude and latitude, but dims is 1`);
    const norm = base.kind === "periodic" ? base.metric : isNorm(base) ? base : undefined;
    this.norm = norm && compileNorm(norm, dims);
    this.form = norm ? formOf(norm) : GLOBE;
    this.power = [2, 1, Infinity, 2][this.form];
    this.exponent = norm ? leastExponent(norm) : 2;
    const measured = this.norm ? unitLengths(this.norm, dims) : Float64Array.of(1, 1, 1);
    this.cell = base.kind === "periodic" ? new Cell(base.cell, dims, measured) : undefined;
    if (this.cell?.skewed && this.form !== L2) throw new OptionError("a skewed cell needs the norm lp(2)");
    this.first = this.globe || this.cell ? dims : 0;
    this.stride = this.first + measured.length;
    this.units = Float64Array.from({ length: this.stride }, (_, axis) => measured[axis - this.first] ?? 0);
    this.rangeUnits = this.globe ? this.units.map((_, axis) => +(axis < 2)) : this.units;
    this.gapTests = this.gaps && this.testsOf(gaps);
    this.differences = Array.from({ length: dims }, () => 0.5);

    const within = (count: number): boolean => dims >= 2 && !measured.subarray(count).some(Boolean);
    this.planar = within(2) && this.form < GLOBE && !this.gaps && !this.cell;
    this.solid = within(3) && (this.form === L2 || this.form === GLOBE);
    this.isTight = base.kind !== "wgs84";
    this.solidFrom = this.globe?.plainFrom ?? 0;
    this.solidTo = this.globe?.plainTo ?? (this.cell?.safeDistance ?? Infinity) ** 2;
    this.axisZ = Math.min(this.first + 2, this.stride - 1);
    this.unitX = measured[0];
    this.unitY = measured[1] ?? 0;
    this.unitZ = measured[2] ?? 0;
  }

  /**
   * The comparable distance of the rows that start at offsets `a` and `b`.
   * @param cutoff From this value up, any result that is at least the cutoff will do.
   * @param other The array that `b` is in, here and below, if it is not the same.
   */
  comparable(
    rows: Float64Array,
    a: number,
    b: number,
    cutoff: number = Infinity,
    other: Float64Array = rows,
  ): number {
    if (this.planar) return this.planarKey(rows[a] - other[b], rows[a + 1] - other[b + 1]);
    if (this.gapTests?.keepApart(rows, a, other, b)) return Infinity;
    if (this.solid) {
      const { first, axisZ } = this;
      const x = (rows[a + first] - other[b + first]) * this.unitX;
      const y = (rows[a + first + 1] - other[b + first + 1]) * this.unitY;
      const z = (rows[a + axisZ] - other[b + axisZ]) * this.unitZ;
      const key = x * x + y * y + z * z;
      if ((key >= this.solidFrom && key <= this.solidTo) || (!this.isTight && key >= cutoff)) return key;
    }
    return this.generalKey(rows, a, other, b, cutoff);
  }

  /** A lower bound on comparable distances from the row at `at` to the box at `box`. */
  boundToBox(rows: Float64Array, at: number, boxes: Float64Array, box: number): number {
    if (!this.planar) return this.bound(rows, at, at, boxes, box);
    const x = rows[at];
    const y = rows[at + 1];
    const top = box + this.stride;
    return this.planarKey(apart(x, x, boxes[box], boxes[top]), apart(y, y, boxes[box + 1], boxes[top + 1]));
  }

  /** A lower bound on comparable distances between two boxes. */
  boundBetweenBoxes(boxes: Float64Array, a: number, b: number, other: Float64Array = boxes): number {
    const { stride } = this;
    if (!this.planar) return this.bound(boxes, a, a + stride, other, b);
    return this.planarKey(
      apart(boxes[a], boxes[a + stride], other[b], other[b + stride]),
      apart(boxes[a + 1], boxes[a + stride + 1], other[b + 1], other[b + stride + 1]),
    );
  }

  /** @internal An upper bound on the finite keys between two boxes. */
  spanOfBoxes(boxes: Float64Array, a: number, b: number, other: Float64Array = boxes): number {
    const { first, stride, differences, globe } = this;
    let own = 0;
    let square = 0;
    for (let i = first; i < stride; i++) {
      const most = span(boxes[a + i], boxes[a + stride + i], other[b + i], other[b + stride + i]);
      own += boxes[a + stride + i] - boxes[a + i] + (other[b + stride + i] - other[b + i]);
      if (globe) square += most * most;
      else differences[i - first] = most;
    }
    if (globe) {
      const places = isOnePlace(boxes, a, a + stride) && isOnePlace(other, b, b + stride);
      return places ? globe.key(boxes, a, other, b, Infinity) : globe.span(square);
    }
    return own === 0 ? this.generalKey(boxes, a, other, b, Infinity) : this.measure() * (1 + 1e-14);
  }

  /**
   * @internal A lower bound on the keys between two boxes that plain arithmetic on the rows would get
   * wrong, because they are to another image of a periodic cell. Infinity without a cell.
   */
  boundByImages(boxes: Float64Array, a: number, b: number, other: Float64Array = boxes): number {
    const { cell, first, stride } = this;
    if (!cell) return Infinity;
    const p = a + first;
    const q = b + first;
    return this.toComparable(cell.imageDistance(boxes, p, p + stride, other, q, q + stride));
  }

  /** @internal The difference on a row axis past which no pair has a key below `key`. */
  reach(axis: number, key: number): number {
    return axis >= this.first && this.cell?.wraps(axis - this.first) ? Infinity : this.plainReach(axis, key);
  }

  /** @internal The same, but for the pairs of `boundByImages`. */
  plainReach(axis: number, key: number): number {
    const length = this.form === L2 || this.form === GLOBE ? Math.sqrt(key) : key;
    const unit = this.units[axis];
    const reach = unit === 0 ? Infinity : (length / unit) * (1 + 1e-12) + (this.globe ? 4e-15 : 0);
    return this.gapTests ? Math.min(reach, this.gapTests.reach(axis)) : reach;
  }

  /** @internal The first row axis other than this one that counts toward distances, or −1. */
  otherAxis(axis: number): number {
    return this.units.findIndex((unit, other) => unit > 0 && other !== axis);
  }

  /** @internal Completes the row at `at`, whose coordinates are written. */
  embed(rows: Float64Array, at: number): void {
    (this.globe ?? this.cell)?.embed(rows, at);
  }

  /** @internal Whether an axis of the coordinates only filters. */
  onlyFilters(axis: number): boolean {
    return (
      this.rangeUnits[this.cell ? this.first + axis : axis] === 0 &&
      !((this.gaps?.[axis] ?? Infinity) < Infinity)
    );
  }

  /** The distance that a comparable one stands for. */
  toDistance(key: number): number {
    if (this.form === L2) return Math.sqrt(key);
    return this.globe ? this.globe.toMeters(key) : key;
  }

  toComparable(distance: number): number {
    if (this.form === L2) return distance * distance;
    return this.globe ? this.globe.toKey(distance) : distance;
  }

  /** The comparable form of a distance `factor` times shorter. */
  shrink(key: number, factor: number): number {
    if (factor === 1 || key === Infinity || key === 0) return key;
    const shrunk = this.globe
      ? this.globe.toKey(this.globe.toMeters(key) / factor)
      : key / factor / (this.form === L2 ? factor : 1);
    // However large the factor, a pair of length 0 must still beat it.
    return Math.max(shrunk, Number.MIN_VALUE);
  }

  /** The least comparable distance that is reported as more than `distance`. */
  comparableAbove(distance: number): number {
    const near = this.toComparable(distance);
    if (near === Infinity) return near;
    let within = near * (1 - 1e-9);
    let above = near * (1 + 1e-9) + Number.MIN_VALUE;
    for (let key = near; key > within && key < above; key = within + (above - within) / 2) {
      if (this.toDistance(key) > distance) above = key;
      else within = key;
    }
    return above;
  }

  /** The least comparable distance that is reported as `distance` or more. */
  comparableFrom(distance: number): number {
    if (distance === 0) return 0;
    if (distance === Infinity) return distance;
    return this.comparableAbove(Math.min(distance * (1 - 2 ** -53), distance - Number.MIN_VALUE));
  }

  private testsOf(gaps: Float64Array): Gaps {
    const { cell } = this;
    const tests = Array.from(gaps, (size, axis) => {
      if (!cell?.wraps(axis))
        return { axis, written: axis, size, period: this.globe && axis === 0 ? 360 : Infinity };
      if (axis >= cell.skewed || size === Infinity)
        return { axis: this.first + axis, written: axis, size, period: cell.periods[axis] };
      throw new OptionError(`axis ${axis} belongs to a skewed cell, so it cannot have a gap`);
    });
    return new Gaps(tests.filter(({ size }) => size < Infinity));
  }

  private planarKey(dx: number, dy: number): number {
    const x = dx * this.unitX;
    const y = dy * this.unitY;
    if (this.form === L2) return x * x + y * y;
    return this.form === L1 ? Math.abs(x) + Math.abs(y) : Math.max(Math.abs(x), Math.abs(y));
  }

  private generalKey(rows: Float64Array, a: number, other: Float64Array, b: number, cutoff: number): number {
    const { dims, differences, units, cell } = this;
    if (this.globe) return this.globe.key(rows, a, other, b, cutoff);
    if (cell) {
      cell.differences(rows, a + dims, other, b + dims, differences);
    } else if (this.form === L2) {
      // On many axes, the first few nearly always rule a pair out.
      let key = 0;
      let i = 0;
      for (; i + 4 <= dims; i += 4) {
        const x = (rows[a + i] - other[b + i]) * units[i];
        const y = (rows[a + i + 1] - other[b + i + 1]) * units[i + 1];
        const z = (rows[a + i + 2] - other[b + i + 2]) * units[i + 2];
        const w = (rows[a + i + 3] - other[b + i + 3]) * units[i + 3];
        key = key + x * x + y * y + z * z + w * w;
        if (key >= cutoff) return key;
      }
      for (; i < dims; i++) {
        const x = (rows[a + i] - other[b + i]) * units[i];
        key += x * x;
      }
      return key;
    } else {
      for (let i = 0; i < dims; i++) differences[i] = Math.abs(rows[a + i] - other[b + i]);
    }
    return this.measure();
  }

  /** The key of `differences`. */
  private measure(): number {
    const { dims, differences, units, first, form } = this;
    if (form === OTHER) return (this.norm as NormFunction)(differences);
    let key = 0;
    for (let i = 0; i < dims; i++) {
      const length = differences[i] * units[first + i];
      if (form === LINF) key = Math.max(length, key);
      else key += form === L2 ? length * length : length;
    }
    return key;
  }

  /** A lower bound between the box with minima at `min` and maxima at `max`, and the box at `box`. */
  private bound(from: Float64Array, min: number, max: number, boxes: Float64Array, box: number): number {
    const { first, stride, differences, units, cell } = this;
    const top = box + stride;
    if (this.gapTests?.keepBoxesApart(from, min, max, boxes, box, top)) return Infinity;
    if (cell && this.form === L2 && cell.skewed === 0) {
      const { periods } = cell;
      let key = 0;
      for (let i = first; i < stride; i++) {
        const gap = apartAround(
          from[min + i],
          from[max + i],
          boxes[box + i],
          boxes[top + i],
          periods[i - first],
        );
        key += gap * units[i] * (gap * units[i]);
      }
      return key;
    }
    if (cell) {
      cell.leastDifferences(from, min + first, max + first, boxes, box + first, top + first, differences);
    } else if (this.form === L2 || this.form === GLOBE) {
      let key = 0;
      for (let i = first; i < stride; i++) {
        const length = apart(from[min + i], from[max + i], boxes[box + i], boxes[top + i]) * units[i];
        key += length * length;
      }
      if (!this.globe || (key > 2 * this.solidFrom && key <= this.solidTo)) return key;
      return this.globe.bound(key, from, min, max, boxes, box, top);
    } else {
      for (let i = 0; i < stride; i++) {
        differences[i] = apart(from[min + i], from[max + i], boxes[box + i], boxes[top + i]);
      }
    }
    return this.measure();
  }
}

function formOf(norm: Norm): number {
  if (norm.kind === "weighted") return formOf(norm.metric);
  if (norm.kind !== "lp") return OTHER;
  if (norm.p === 2) return L2;
  if (norm.p === 1) return L1;
  return norm.p === Infinity ? LINF : OTHER;
}

function unitLengths(norm: NormFunction, dims: number): Float64Array {
  const units = Float64Array.from({ length: dims }, (_, axis) => {
    const unit = norm(Array.from({ length: dims }, (_, i) => (i === axis ? 1 : 0)));
    if (unit === 0 || (unit >= 1 / WEIGHT_RANGE / 2 && unit <= WEIGHT_RANGE)) return unit;
    throw new OptionError(`the weight of axis ${axis} comes to ${unit}; it must be 0, or from 1e-30 to 1e30`);
  });
  const diagonal = norm(Array.from({ length: dims }, () => 1));
  if (diagonal <= 1e150) return units;
  throw new OptionError(`distances would overflow: the unit cube's diagonal is ${diagonal} long; raise p`);
}
