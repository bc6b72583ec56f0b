/** The process of one job. It reads the job from standard input, and writes the outcomes to standard output. */
import { readFileSync } from "node:fs";
import { CrcpError } from "@crcp/geometry";
import { measure } from "./measure.js";

const { job, withScipy } = JSON.parse(readFileSync(0, "utf8"));
try {
  process.stdout.write(JSON.stringify(measure(job, withScipy)));
} catch (error) {
  if (!(error instanceof CrcpError)) throw error;
  console.error(`${error.name}: ${error.message}`);
  process.exitCode = 1;
}
