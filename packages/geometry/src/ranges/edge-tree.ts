/**
 * A polygon's edges under a tree of boxes, for exact tests. Space O(n) for n corners. A test visits only the
 * nodes whose boxes touch what it asks about: mostly O(log n) of them. Where the outline runs back and forth, as
 * along the spikes of a star, many boxes overlap. Such a node also has a *strip* between two parallel lines.
 *
 * The top of the tree divides the parts of a MultiPolygon, the middle divides a part's rings, and the
 * bottom divides a ring into chains of edges. Nodes are in preorder, so a walk needs no stack.
 */
import { orientation } from "./orientation.js";

const LEAF_EDGES = 4;
/** A node's numbers: least x and y, greatest x and y, and the y at both ends of its chain (equal for whole rings). */
const NUMBERS = 6;
/** A node has a strip if its edges are this many times as long as its box is wide and high. */
const FOLDED = 3;
/** This share of a box's width and height is well above the rounding of an offset. */
const MARGIN = 2 ** -48;
/** A node's links: the node after its subtree, a leaf's first and last corner, whether it holds whole parts, and its strip or −1. */
const LINKS = 5;

export interface EdgeTree {
  /** The x and y of each corner. Every ring ends with its first corner. */
  readonly corners: Float64Array;
  readonly numbers: Float64Array;
  readonly links: Int32Array;
  /** For each strip: its normal, whose x is not negative, and the offsets of its sides from the box's least corner. */
  readonly strips: Float64Array;
}

/** A ring by the offsets of its first and last corner, which are the same place. */
export type Ring = readonly [first: number, last: number];

export function buildEdgeTree(corners: Float64Array, parts: readonly (readonly Ring[])[]): EdgeTree {
  const numbers: number[] = [];
  const links: number[] = [];

  /** Starts a node over the corners from `first` to `last`. Its children, if any, are added before `close`. */
  const open = (first: number, last: number): number => {
    numbers.push(Infinity, Infinity, -Infinity, -Infinity, corners[first + 1], corners[last + 1]);
    return links.push(0, first, first, 0, -1) / LINKS - 1;
  };

  const close = (node: number): void => {
    const at = node * NUMBERS;
    const second = links[(node + 1) * LINKS] * NUMBERS;
    for (let i = 0; i < 2; i++) {
      numbers[at + i] = Math.min(numbers[at + NUMBERS + i], numbers[second + i]);
      numbers[at + 2 + i] = Math.max(numbers[at + NUMBERS + 2 + i], numbers[second + 2 + i]);
    }
    links[node * LINKS] = links.length / LINKS;
  };

  const addChain = (first: number, last: number): void => {
    const node = open(first, last);
    if (last - first > 2 * LEAF_EDGES) {
      const middle = first + 2 * ((last - first) >> 2);
      addChain(first, middle);
      addChain(middle, last);
      close(node);
      return;
    }
    links[node * LINKS] = node + 1;
    links[node * LINKS + 2] = last;
    for (let i = first; i <= last + 1; i++) {
      const at = node * NUMBERS + (i & 1);
      if (corners[i] < numbers[at]) numbers[at] = corners[i];
      if (corners[i] > numbers[at + 2]) numbers[at + 2] = corners[i];
    }
  };

  /** Halves rings or parts by where they start, across and along in turn, to keep neighbors together. */
  const addGroup = <Item>(
    items: readonly Item[],
    start: (item: Item) => number,
    add: (item: Item) => void,
    axis = 0,
  ): void => {
    if (items.length === 1) {
      add(items[0]);
      return;
    }
    const sorted = items.toSorted((a, b) => corners[start(a) + axis] - corners[start(b) + axis]);
    const node = open(0, 0);
    addGroup(sorted.slice(0, items.length >> 1), start, add, 1 - axis);
    addGroup(sorted.slice(items.length >> 1), start, add, 1 - axis);
    close(node);
  };

  const addPart = (rings: readonly Ring[]): void => {
    const root = links.length;
    addGroup(
      rings,
      ([first]) => first,
      ([first, last]) => addChain(first, last),
    );
    links[root + 3] = 1;
  };
  if (parts.length > 0) addGroup(parts, (rings) => rings[0][0], addPart);
  const tree = { corners, numbers: new Float64Array(numbers), links: new Int32Array(links) };
  // A spread would give trees several shapes, and V8 would compile their tests again for each.
  return { corners, numbers: tree.numbers, links: tree.links, strips: addStrips(tree) };
}

function addStrips(tree: Omit<EdgeTree, "strips">): Float64Array {
  const { corners, numbers, links } = tree;
  const count = links.length / LINKS;
  const strips: number[] = [];
  /** The length under L1 of the edges in each node and all later ones. */
  const lengths = new Float64Array(count + 1);
  for (let node = count - 1; node >= 0; node--) {
    const at = node * NUMBERS;
    const link = node * LINKS;
    lengths[node] = lengths[node + 1];
    for (let i = links[link + 1]; i < links[link + 2]; i++)
      lengths[node] += Math.abs(corners[i + 2] - corners[i]);
    const size = numbers[at + 2] - numbers[at] + (numbers[at + 3] - numbers[at + 1]);
    if (size === 0 || links[link] === node + 1 || lengths[node] - lengths[links[link]] < FOLDED * size)
      continue;
    links[link + 4] = strips.length;
    strips.push(...stripOf(tree, node, MARGIN * size));
  }
  return new Float64Array(strips);
}

/** The strip runs from a node's first corner to the one that is farthest from it. */
function stripOf(
  { corners, numbers, links }: Omit<EdgeTree, "strips">,
  node: number,
  margin: number,
): number[] {
  const eachCorner = (visit: (x: number, y: number) => void): void => {
    for (let link = node * LINKS, end = links[link] * LINKS; link < end; link += LINKS) {
      const [first, last] = [links[link + 1], links[link + 2]];
      for (let i = first; i <= last && first < last; i += 2) visit(corners[i], corners[i + 1]);
    }
  };
  let start: [number, number] | undefined;
  let [normalX, normalY, farthest] = [1, 0, 0];
  eachCorner((x, y) => {
    start ??= [x, y];
    const length = Math.abs(x - start[0]) + Math.abs(y - start[1]);
    if (length <= farthest) return;
    farthest = length;
    normalX = Math.abs(y - start[1]) / length;
    normalY = (y < start[1] ? x - start[0] : start[0] - x) / length;
  });
  let [low, high] = [Infinity, -Infinity];
  eachCorner((x, y) => {
    const offset = normalX * (x - numbers[node * NUMBERS]) + normalY * (y - numbers[node * NUMBERS + 1]);
    low = Math.min(low, offset);
    high = Math.max(high, offset);
  });
  return [normalX, normalY, low - margin, high + margin];
}

/** −1 if a point in a node's box is left of its strip, 1 if it is right of it, and otherwise 0. */
function sideOfStrip({ numbers, links, strips }: EdgeTree, node: number, x: number, y: number): number {
  const strip = links[node * LINKS + 4];
  if (strip < 0) return 0;
  const offset =
    strips[strip] * (x - numbers[node * NUMBERS]) + strips[strip + 1] * (y - numbers[node * NUMBERS + 1]);
  return +(offset > strips[strip + 3]) - +(offset < strips[strip + 2]);
}

/** Whether a point is on an edge, or a ray from it to the right crosses some part's edges an odd number of times. */
export function encloses(tree: EdgeTree, x: number, y: number): boolean {
  const { corners, numbers, links } = tree;
  let odd = 0;
  for (let node = 0, count = links.length / LINKS; node < count; ) {
    const at = node * NUMBERS;
    const link = node * LINKS;
    if (odd & links[link + 3]) return true;
    const isMissed = y < numbers[at + 1] || y > numbers[at + 3] || x > numbers[at + 2];
    const beside = isMissed ? 1 : x < numbers[at] ? -1 : sideOfStrip(tree, node, x, y);
    if (beside > 0) {
      node = links[link];
    } else if (beside < 0) {
      // The ray crosses a chain that is wholly to the right an odd number of times if it parts the chain's ends.
      odd ^= +(numbers[at + 4] > y) ^ +(numbers[at + 5] > y);
      node = links[link];
    } else {
      for (let i = links[link + 1], last = links[link + 2]; i < last; i += 2) {
        const ax = corners[i];
        const ay = corners[i + 1];
        const bx = corners[i + 2];
        const by = corners[i + 3];
        if (ay > y !== by > y) {
          const side = orientation(ax, ay, bx, by, x, y);
          if (side === 0) return true;
          odd ^= +(side > 0 === by > ay);
        } else if (ay === y && (ax === x || (by === y && ax < x === x < bx))) {
          return true;
        }
      }
      node++;
    }
  }
  return odd === 1;
}

/** Whether an edge shares a point with a closed, finite box. */
export function touches(tree: EdgeTree, minX: number, minY: number, maxX: number, maxY: number): boolean {
  const { corners, numbers, links } = tree;
  for (let node = 0, count = links.length / LINKS; node < count; ) {
    const at = node * NUMBERS;
    const link = node * LINKS;
    if (maxY < numbers[at + 1] || minY > numbers[at + 3] || maxX < numbers[at] || minX > numbers[at + 2]) {
      node = links[link];
      continue;
    }
    if (links[link + 4] >= 0) {
      const low = Math.max(minY, numbers[at + 1]);
      const high = Math.min(maxY, numbers[at + 3]);
      const rises = tree.strips[links[link + 4] + 1] > 0;
      if (
        sideOfStrip(tree, node, Math.min(maxX, numbers[at + 2]), rises ? high : low) < 0 ||
        sideOfStrip(tree, node, Math.max(minX, numbers[at]), rises ? low : high) > 0
      ) {
        node = links[link];
        continue;
      }
    }
    for (let i = links[link + 1], last = links[link + 2]; i < last; i += 2) {
      const ax = corners[i];
      const ay = corners[i + 1];
      const bx = corners[i + 2];
      const by = corners[i + 3];
      if ((ay < minY && by < minY) || (ay > maxY && by > maxY)) continue;
      if ((ax < minX && bx < minX) || (ax > maxX && bx > maxX)) continue;
      // The edge's line must pass between the box's corner farthest to its left and that farthest to its right.
      const up = by > ay;
      const right = bx > ax;
      if (orientation(ax, ay, bx, by, up ? minX : maxX, right ? maxY : minY) < 0) continue;
      if (orientation(ax, ay, bx, by, up ? maxX : minX, right ? minY : maxY) <= 0) return true;
    }
    node++;
  }
  return false;
}
