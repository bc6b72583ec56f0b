#!/usr/bin/env node
/** The entry of the command. Exit status: 0 answered, 1 bad data, 2 bad usage. Never a stack trace. */
import { CommanderError } from "commander";
import { createProgram } from "./program.js";
import { say } from "./terminal.js";

/** By name, so that `--help` need not load the engine. */
const USAGE_ERRORS = ["OptionError", "BoxError", "UnsupportedError"];

function fail(error: unknown): never {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2);
  const { name, message } = error instanceof Error ? error : new Error(String(error));
  const cause = /allocation failed/i.test(message) ? `out of memory (${message})` : message;
  // The engine names its own option.
  say(`error: ${name === "LimitError" ? cause.replaceAll("maxBytes", "--max-bytes") : cause}`);
  process.exit(USAGE_ERRORS.includes(name) ? 2 : 1);
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // The reader has all it wants, as with `| head`.
  if (error.code === "EPIPE") process.exit(0);
  fail(new Error(`cannot write the results: ${error.message}`));
});
// With nobody listening to the notes, the results are still wanted.
process.stderr.on("error", () => {});
process.on("uncaughtException", fail);

createProgram().parseAsync().catch(fail);
