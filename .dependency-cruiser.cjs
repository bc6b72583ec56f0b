/** The layers, lowest first. Each may import only those before it. */
const algorithms = [
  "geometry",
  "core",
  "testing",
  "kd-tree",
  "joins",
  "range-tree",
  "coreset",
  "anchored",
  "adaptive",
  "planar",
  "higher-dim",
  "engine",
  "geodesy",
  "shapes",
  "tracks",
];
const layers = [
  ...[...algorithms, "table", "text", "maps", "molecules", "columnar", "io", "dataset"].map(
    (name) => `packages/${name}`,
  ),
  "apps/explorer",
  // It bundles the explorer's page and plots.
  "packages/files",
  ...["cli", "python", "bench", "demo"].map((name) => `apps/${name}`),
];

module.exports = {
  forbidden: [
    ...layers.slice(0, -1).map((layer, i) => ({
      name: "imports-go-down",
      severity: "error",
      from: { path: `^${layer}/` },
      to: { path: `^(${layers.slice(i + 1).join("|")})/` },
    })),
    {
      name: "only-through-entries",
      severity: "error",
      from: { path: "^((?:packages|apps)/[^/]+)/" },
      to: { path: "^(packages|apps)/", pathNot: ["^$1/", "/src/.*\\b(index|internal)\\.ts$"] },
    },
    {
      name: "algorithms-stand-alone",
      comment: "No Node API and no outside dependency, so that they run in a browser.",
      severity: "error",
      from: { path: `^packages/(${algorithms.join("|")})/src/`, pathNot: "^packages/engine/src/threads/" },
      to: { pathNot: "^packages/(?!engine/src/threads/)" },
    },
    {
      name: "dataset-runs-in-a-browser",
      comment: "Of the readers it takes only types, and the pieces that need no Node API.",
      severity: "error",
      from: { path: "^packages/dataset/src/" },
      to: {
        pathNot:
          "^packages/(dataset|geometry|core|shapes|tracks|engine(?!/src/threads)|(io|table|maps)/src/portable)/",
        dependencyTypesNot: ["type-only"],
      },
    },
    {
      name: "the-model-is-public",
      comment: "The manual shows this file as the model of a structure, so a user must be able to write it.",
      severity: "error",
      from: { path: "^packages/planar/src/rectangle\\.ts$" },
      to: { pathNot: "/src/index\\.ts$" },
    },
    { name: "no-cycles", severity: "error", from: {}, to: { circular: true } },
    {
      name: "resolvable",
      severity: "error",
      from: { path: "^(packages|apps)/" },
      to: { couldNotResolve: true },
    },
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    exclude: { path: "^(packages|apps)/[^/]+/(dist|test|src/crcp)/" },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["@crcp/source", "import", "node", "default"],
    },
  },
};
