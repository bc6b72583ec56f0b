// Prints the counts of the last test run. A run that failed outside any test counts as one failure.
import { existsSync, readFileSync } from "node:fs";

const read = (path) => (existsSync(path) ? readFileSync(path, "utf8") : "");
const vitest = JSON.parse(read(".cache/tests.json") || "{}");
const suite = /<testsuite [^>]*/.exec(read(".cache/pytest.xml"))?.[0] ?? "";
const pytest = (name) => Number(new RegExp(` ${name}="(\\d+)"`).exec(suite)?.[1] ?? 0);

// One test of vitest runs pytest, whose own tests are counted in its place.
const broken = pytest("failures") + pytest("errors");
const [ran, standIn] = [pytest("tests") - pytest("skipped"), Number(suite !== "")];
const passed = (vitest.numPassedTests ?? 0) + ran - broken - (broken ? 0 : standIn);
const failed =
  (vitest.numFailedTests ?? 0) + broken - (broken ? standIn : 0) || Number(process.argv[2] !== "0");
const skipped = (vitest.numPendingTests ?? 0) + pytest("skipped");
console.log(`${passed} passed, ${failed} failed${skipped ? `, ${skipped} skipped` : ""}`);
