/** The public face of the halfspace tree: one tree, on points of its own. */

import type { Context } from "@crcp/core";
import { createContext, invert, rankSort } from "@crcp/core/internal";
import { BoxError, type ColoredPoints, LimitError, OptionError } from "@crcp/geometry";
import { checkOptions, INDEX_OPTIONS, PointSet, type Schema, show } from "@crcp/geometry/internal";
import { countBehind, type DirectionPart, rankAlong } from "./direction.js";
import { HALFSPACE_BUCKET_BITS, HalfspaceTrees, halfspaceWords } from "./halfspaces.js";

export interface HalfspaceOptions {
  /** The outward normal of each halfspace, 2 to 8 of them. */
  normals: readonly ArrayLike<number>[];
  /** Each point's weight. Of equal weights, the earlier point is the lighter. */
  weights: ArrayLike<number>;
  /** The most memory that the index may hold. Default 4 GiB, or 1,024 bytes a point if that is more. */
  maxBytes?: number;
}

const HALFSPACE_OPTIONS: Schema<HalfspaceOptions> = {
  normals: { kind: "other" },
  weights: { kind: "other" },
  maxBytes: INDEX_OPTIONS.maxBytes,
};

const MOST_HALFSPACES = 8;
/** Offsets within a tree must fit a 32-bit integer. */
const MOST_WORDS = 2 ** 31 - 1;

/**
 * The two lightest points of different colors in an intersection of c translated halfspaces.
 * Space O(m logᶜ⁻¹ m), query O(logᶜ⁻¹ m).
 */
export class HalfspaceTop2Index {
  readonly #context: Context;
  readonly #normals: number[][];
  readonly #directions: DirectionPart[];
  readonly #trees: HalfspaceTrees;
  readonly #words: Int32Array;

  /** What `byteLength` will be, without building anything. */
  static estimateBytes(size: number, dims: number, halfspaces: number): number {
    const perPoint = 8 * dims + 4 + 8 * (halfspaces + 1);
    return size * perPoint + 4 * halfspaceWords(size, halfspaces, HALFSPACE_BUCKET_BITS);
  }

  constructor(input: ColoredPoints, options: HalfspaceOptions) {
    checkOptions(options, HALFSPACE_OPTIONS, "HalfspaceTop2Index");
    const { normals, weights, maxBytes } = options ?? {};
    this.#context = createContext(input, { maxBytes });
    const { points, store } = this.#context;
    const { size, kernel } = points;
    if (!Array.isArray(normals) || normals.length < 2 || normals.length > MOST_HALFSPACES) {
      throw new OptionError(`normals must be a list of 2 to ${MOST_HALFSPACES} vectors`);
    }
    if (weights?.length !== size)
      throw new OptionError(`weights must hold ${size} numbers, one for each point`);
    for (let i = 0; i < size; i++) {
      if (!Number.isFinite(weights[i])) {
        throw new OptionError(`weights[${i}] must be a finite number, but is ${show(weights[i])}`);
      }
    }
    this.#normals = normals.map((normal, i) => [
      ...asVector(normal, kernel.dims, `normals[${i}]`, OptionError),
    ]);
    const bytes = HalfspaceTop2Index.estimateBytes(size, kernel.dims, normals.length);
    store.checkRoom(bytes - points.byteLength, `a tree on ${normals.length} halfspaces`);
    const words = halfspaceWords(size, normals.length, HALFSPACE_BUCKET_BITS);
    if (words > MOST_WORDS)
      throw new LimitError(`a halfspace tree of ${4 * words} bytes passes the limit of 8 GiB`);
    const order = rankSort(weights);
    this.#directions = this.#normals.map((normal) => rankAlong(points, normal));
    this.#trees = new HalfspaceTrees({ order, ranks: invert(order) }, points.colors, HALFSPACE_BUCKET_BITS);
    this.#words = new Int32Array(words);
    this.#trees.build(this.#words, 0, this.#directions);
  }

  get byteLength(): number {
    const { size, kernel } = this.#context.points;
    return HalfspaceTop2Index.estimateBytes(size, kernel.dims, this.#normals.length);
  }

  /**
   * Up to two input positions: the lightest point `p` with `normals[i] · p ≤ normals[i] · through[i]`
   * for every `i`, tested exactly, and the lightest such point of another color.
   */
  top2(through: readonly ArrayLike<number>[]): number[] {
    const { points } = this.#context;
    if (through?.length !== this.#normals.length) {
      throw new BoxError(
        `a query must give ${this.#normals.length} points, one on each halfspace's boundary`,
      );
    }
    const counts = this.#normals.map((normal, i) => {
      const point = asVector(through[i], normal.length, `through[${i}]`, BoxError);
      return countBehind(points, normal, this.#directions[i], point);
    });
    this.#trees.search(this.#words, 0, this.#directions, counts);
    return [this.#trees.first, this.#trees.second].filter((position) => position >= 0);
  }
}

/** Vectors obey the limits on coordinates, within which no product overflows or underflows. */
function asVector(
  coords: ArrayLike<number>,
  dims: number,
  name: string,
  Refusal: new (message: string) => Error,
): Float64Array {
  try {
    return PointSet.from({ coords, colors: [0], dims }).rows;
  } catch {
    throw new Refusal(`${name} must be ${dims} numbers, each 0 or of magnitude 1e-100 to 1e100`);
  }
}
