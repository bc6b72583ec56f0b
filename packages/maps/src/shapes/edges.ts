/**
 * Ranges and `indexShapes` take an edge as straight in the points' coordinates. An edge that is straight in other
 * coordinates, or that follows a great circle, is cut into pieces for which that holds to a few centimeters.
 */
import { LimitError } from "@crcp/geometry";
import { type Conversion, counted, DataError, limits, type Shapes, toWebMercator } from "@crcp/table";
import type { Parts, Position, Ring } from "./geometry.js";

const DEGREE = Math.PI / 180;
/** The length of a piece, in degrees and in the meters of Web Mercator. */
const STEP = { degrees: 0.01, meters: 1000 };
/** Files that are cut at the antimeridian often miss it by a rounding error. */
const NEARLY = 1e-4;

export class Edges {
  private corners = 0;

  /** @param onGlobe Whether the coordinates are degrees once they are converted. */
  constructor(
    private readonly shapes: Pick<Shapes, "system" | "spherical">,
    private readonly onGlobe: boolean,
    private readonly convert?: Conversion,
  ) {}

  of({ points, lines, polygons }: Parts): Parts {
    const isRound = this.shapes.spherical && this.onGlobe;
    return {
      points: points.map(([x, y]) => this.convert?.(x, y) ?? [x, y]),
      lines: lines.map((line) => (isRound ? this.alongGreatCircles(line) : this.straight(line))),
      polygons: polygons.map((rings) =>
        isRound
          ? besideFirst(rings.map((ring) => overPole(this.alongGreatCircles(ring))))
          : rings.map((ring) => this.straight(ring)),
      ),
    };
  }

  private straight(given: Position[]): Position[] {
    const { convert } = this;
    const path = convert ? given.map(([x, y]) => convert(x, y)) : given;
    if (this.onGlobe) refuseLongWay(path);
    this.count(path.length);
    const fromMercator = this.shapes.system.crs?.kind === "web-mercator";
    if (!convert || !(fromMercator || convert === toWebMercator)) return path;
    return path.flatMap((corner, i) => {
      const [[x0, y0], [x, y]] = [given[i - 1] ?? given[0], given[i]];
      // Meridians and parallels are straight in both.
      const shares = x === x0 ? [] : this.cuts(Math.abs(y - y0) / STEP[fromMercator ? "meters" : "degrees"]);
      return [...shares.map((share) => convert(x0 + share * (x - x0), y0 + share * (y - y0))), corner];
    });
  }

  /** Its longitudes run on past ±180, so that no piece goes the long way. */
  private alongGreatCircles(path: Position[]): Position[] {
    const directions = path.map(([lon, lat]) => {
      const across = Math.cos(lat * DEGREE);
      return [across * Math.cos(lon * DEGREE), across * Math.sin(lon * DEGREE), Math.sin(lat * DEGREE)];
    });
    const pieces = [path[0]];
    const add = (lon: number, lat: number): void => {
      pieces.push([lon + 360 * Math.round((pieces[pieces.length - 1][0] - lon) / 360), lat]);
    };
    this.count(path.length);
    for (let i = 1; i < path.length; i++) {
      const [p, q] = [directions[i - 1], directions[i]];
      const angle = 2 * Math.asin(Math.min(1, Math.hypot(...p.map((x, axis) => x - q[axis])) / 2));
      for (const share of this.cuts(angle / DEGREE / STEP.degrees)) {
        const [x, y, z] = p.map(
          (x, axis) => x * Math.sin((1 - share) * angle) + q[axis] * Math.sin(share * angle),
        );
        add(Math.atan2(y, x) / DEGREE, Math.atan2(z, Math.hypot(x, y)) / DEGREE);
      }
      add(path[i][0], path[i][1]);
    }
    return pieces;
  }

  /** Where to cut an edge that is so many steps long, as shares of it. */
  private cuts(steps: number): number[] {
    const pieces = Math.max(1, Math.ceil(steps));
    this.count(pieces - 1);
    return Array.from({ length: pieces - 1 }, (_, i) => (i + 1) / pieces);
  }

  private count(corners: number): void {
    this.corners += corners;
    if (this.corners > limits.corners) {
      throw new LimitError(`the shapes have more than ${counted(limits.corners, "corner")}; simplify them`);
    }
  }
}

/** By the standards such an edge runs the long way around, and its author mostly meant the short one. */
function refuseLongWay(path: readonly Position[]): void {
  for (let i = 1; i < path.length; i++) {
    const [from, to] = [path[i - 1][0], path[i][0]];
    const span = Math.abs(to - from);
    if (span <= 180 || span >= 360 - NEARLY || Math.abs(path[i - 1][1] + path[i][1]) >= 180 - NEARLY)
      continue;
    const tidy = (longitude: number): number => Number(longitude.toFixed(7));
    const circles = Math.abs(windingOf(path)) === 1 && path[0].join() === path.at(-1)?.join();
    const short = circles
      ? "For a cap around a pole, run from -180 to 180, and back along latitude 90 or -90"
      : `For the short way, write ${tidy(to - 360 * Math.sign(to - from))} for ${tidy(to)}, or cut the shape at 180`;
    throw new DataError(
      `the edge from longitude ${tidy(from)} to ${tidy(to)} may cross the antimeridian, or run the long way around. ${short}; for the long way, add a corner at ${tidy((from + to) / 2)}`,
      { code: "antimeridian" },
    );
  }
}

/** How often a path goes around the poles, if each edge takes the short way. */
function windingOf(path: readonly Position[]): number {
  return path.slice(1).reduce((turns, [x], i) => turns + Math.round((path[i][0] - x) / 360), 0);
}

/** A ring that ends a whole turn from its start holds the nearer pole. */
function overPole(ring: Ring): Ring {
  const [first, last] = [ring[0], ring[ring.length - 1]];
  if (Math.abs(first[0] - last[0]) < 180) return ring;
  const pole = ring.reduce((sum, [, latitude]) => sum + latitude, 0) < 0 ? -90 : 90;
  return [...ring, [last[0], pole], [first[0], pole], first];
}

/** Moves the holes by whole turns to where their outer ring is. */
function besideFirst(rings: Ring[]): Ring[] {
  const west = rings[0].reduce((least, [x]) => Math.min(least, x), Infinity);
  return rings.map((ring) => {
    const shift = 360 * Math.floor((ring[0][0] - west) / 360);
    return shift === 0 ? ring : ring.map(([x, y]) => [x - shift, y]);
  });
}
