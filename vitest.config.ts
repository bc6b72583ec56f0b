import { configDefaults, defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

const PACKAGES = "packages/*/test/**/*.test.ts";
/** Tests that change or watch the state of their process. */
const STATEFUL = ["packages/*/test/{*threads,xlsx}.test.ts", "packages/joins/test/searches.test.ts"];

/** Without earlier timings, long files go first. These are short but slow, and would leave a core idle at the end. */
class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId }: TestSpecification): number =>
      +/(contract|examples|packaging|page)\.test/.test(moduleId);
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}

// Siblings resolve to their sources, so only tests that start a process or a thread need a build.
// `npm test` has just built them, and then takes the builds, which run faster.
const script = process.env.npm_lifecycle_event ?? "";
const built = script.startsWith("check");
/** `npm run quick` leaves out the apps, the long property tests, and the paper's structures. */
const SKIPPED =
  script === "check:quick"
    ? [
        "{apps,test}/**",
        "packages/{planar,higher-dim,anchored,coreset}/**",
        "**/{*contract,mutations,*threads,color-first,shortlist,hard-cases,auto,released-files,many-blocks,tables}.test.ts",
      ]
    : [];

export default defineConfig({
  ssr: { resolve: { conditions: built ? [] : ["@crcp/source"] } },
  test: {
    server: { deps: { external: [/\/dist\//] } },
    projects: [
      // These files share a process, so the code that they test is loaded and compiled once.
      {
        extends: true,
        test: {
          name: "shared",
          include: [PACKAGES],
          exclude: [...configDefaults.exclude, ...STATEFUL, ...SKIPPED],
          isolate: false,
        },
      },
      {
        extends: true,
        test: {
          name: "alone",
          include: [...STATEFUL, "apps/*/test/**/*.test.ts", "test/**/*.test.ts"],
          exclude: [...configDefaults.exclude, ...SKIPPED],
        },
      },
    ],
    // By default one core is left idle, which on a small machine doubles the time.
    maxWorkers: "100%",
    maxConcurrency: 2,
    sequence: { sequencer: SlowFirst },
    testTimeout: 120_000,
    hookTimeout: 600_000,
    reporters: ["default", ["json", { outputFile: ".cache/tests.json" }]],
  },
});
