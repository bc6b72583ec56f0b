// Prints the counts of the last test run. A run that failed outside any test counts as one failure.
import { existsSync, readFileSync } from "node:fs";

const path = ".cache/tests.json";
const report = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {};
const failed = report.numFailedTests || (process.argv[2] === "0" ? 0 : 1);
const skipped = report.numPendingTests ? `, ${report.numPendingTests} skipped` : "";
console.log(`${report.numPassedTests ?? 0} passed, ${failed} failed${skipped}`);
