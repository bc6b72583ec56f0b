#!/usr/bin/env node
/** The entry of the command. */
import { collectLessOften } from "@crcp/files/internal";
import { report, run } from "./run.js";

const end = (error: unknown): never => process.exit(report(error));
process.on("uncaughtException", end);
process.stdout.on("error", end);
// With nobody listening to the notes, the results are still wanted.
process.stderr.on("error", () => {});

collectLessOften();
process.exitCode = await run(process.argv.slice(2));
