/** The paper's structures, each by its name, at ε = 0.1. */
import { count } from "../format.js";
import type { Suite } from "../goals.js";
import { builds, bytes, faster, indexOf } from "./common.js";

export const planar: Suite = {
  name: "planar",
  title: "Strips and rectangles, ε = 0.1",
  goals(points) {
    const strip = indexOf("strip", 0.1, points);
    const rectangle = indexOf("rectangle", 0.1, points);
    const strips = [strip("uniform", "strip"), strip("clusters", "strip")];
    const rectangles = [rectangle("uniform", "medium"), rectangle("decoy", "decoy")];
    return [
      faster("`strip` on `uniform`", 20_000, strips[0]),
      faster("`strip` on `clusters`", 20_000, strips[1]),
      builds("`strip`: build of one axis", 10, ...strips),
      bytes("`strip`: size", 80, ...strips),
      faster("`rectangle` on `uniform`, medium boxes", 50, rectangles[0]),
      faster("`rectangle` on `uniform`, large boxes", 2000, rectangle("uniform", "large")),
      faster("`rectangle` on `decoy`", 1000, rectangles[1]),
      builds("`rectangle`: build", 100, ...rectangles),
      bytes("`rectangle`: size", 1000, ...rectangles),
    ];
  },
};

export const structures: Suite = {
  name: "structures",
  title: "The paper's other structures, ε = 0.1",
  goals(points) {
    const slab = indexOf("slab", 0.1, points)("tracks", "window");
    const twoBox = indexOf("two-box", 0.1, points)("uniform", "quadrant", { dims: 3 });
    const rectangle = indexOf("rectangle-quadrants", 0.1, points / 5)("uniform", "large");
    const corners = (["uniform", "halves"] as const).map((name) =>
      indexOf("dominance", 0.1, points / 10)(name, "orthant", { dims: 3 }),
    );
    return [
      faster("`slab` on `tracks`", 10_000, slab),
      builds("`slab`: build of one axis", 20, slab),
      faster("`two-box` on `uniform` in 3D", 10_000, twoBox),
      builds("`two-box`: build of one orientation", 20, twoBox),
      faster(
        `\`rectangle-quadrants\` on ${count(rectangle.points)} \`uniform\` points, large boxes`,
        500,
        rectangle,
      ),
      builds("`rectangle-quadrants`: build", undefined, rectangle),
      bytes("`rectangle-quadrants`: size", undefined, rectangle),
      ...corners.map((of) =>
        faster(`\`dominance\` on ${count(of.points)} \`${of.workload}\` points in 3D`, 100, of),
      ),
      builds("`dominance`: build of one corner", undefined, ...corners),
      {
        what: "`dominance`: build of all eight corners",
        unit: " kdbush builds",
        cases: corners,
        read: ({ wholeBuild, kdbush }) => wholeBuild.wall / kdbush.wall,
      },
      {
        what: "`dominance`: size with all eight corners",
        unit: " GB",
        atMost: 2,
        cases: corners,
        read: ({ wholeBuild }) => wholeBuild.bytes / 1e9,
      },
    ];
  },
};
