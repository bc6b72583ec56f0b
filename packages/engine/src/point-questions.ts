/** `nearestTo` and `pointsIn`. A choice of points is a choice of ends with no first end, and is kept as those are. */
import type { EndChoices, Subset } from "@crcp/core/internal";
import { LimitError, type RangeLike } from "@crcp/geometry";
import { type Coordinates, msg, option, Place } from "@crcp/geometry/internal";
import { NearestPoints, PointsIn } from "@crcp/kd-tree/internal";
import type { Internals } from "./internals.js";
import { MOST_LISTED, pageOf } from "./questions.js";
import type { NearestToOptions, Neighbor, PointsInOptions } from "./types.js";

const NO_COLORS: Subset = [];

export class PointQuestions {
  private readonly nearest: NearestPoints;
  private readonly lister = new PointsIn();

  constructor(private readonly inside: Internals) {
    this.nearest = new NearestPoints(new Place(inside.whole.context.points.kernel, "the place"));
  }

  nearestTo(coords: Coordinates, options: NearestToOptions = {}): Neighbor[] {
    const { inside, nearest } = this;
    const { range, to, only, k = options.maxDistance === undefined ? 1 : Infinity } = options;
    const { kernel } = nearest.place.set(coords);
    const region = range === undefined ? undefined : inside.state.region.set(range);
    const { choice, ceiling, minimum } = inside.terms.forQuery(options, choicesOf(to, only));
    const index = choice ? inside.choices.indexFor(choice, choice.pass, true) : inside.whole;
    const wanted = Math.min(k, MOST_LISTED + 1);
    const page = pageOf(inside, wanted).reset(wanted, ceiling, minimum);
    nearest.search(index.context.points, index.treeIfPaid(), region, choice?.pass.recoloringFor(index), page);
    choice?.charge(choice.pass, page.steps);
    const count = page.endPage();
    if (count > MOST_LISTED)
      throw new LimitError(
        msg`more than ${MOST_LISTED} points are too many to list; give a lower ${option("k")}`,
      );
    const { b, lengths } = page.pairs;
    const neighbors: Neighbor[] = [];
    for (let i = 0; i < count; i++)
      neighbors.push({ position: index.positionOf(b[i]), distance: kernel.toDistance(lengths[i]) });
    return neighbors;
  }

  pointsIn(range: RangeLike | undefined, options: PointsInOptions | undefined): Int32Array {
    const { inside, lister } = this;
    const region = inside.state.region.set(range);
    const choice = inside.choices.forQuery(choicesOf(undefined, options?.only));
    const index = choice ? inside.choices.indexFor(choice, choice.pass, true) : inside.whole;
    const tree = index.treeIfPaid();
    const found = lister.search(index.context.points, tree, region, choice?.pass.recoloringFor(index));
    choice?.charge(choice.pass, lister.steps);
    const { positions } = index;
    if (positions) for (let i = 0; i < found.length; i++) found[i] = positions[found[i]];
    return found;
  }
}

function choicesOf(second: Subset = "any", only: Subset = "any"): EndChoices {
  const first = second === "any" && only === "any" ? "any" : NO_COLORS;
  return { first, second, only, sameColor: false, directed: true };
}
