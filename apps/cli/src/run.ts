/** Runs one command line. Exit status: 0 answered, 1 bad data, 2 bad usage. Never a stack trace. */
import type { Message } from "@crcp/geometry";
import { CommanderError } from "commander";
import { asFlag, shellWord } from "./flags.js";
import { createProgram } from "./program.js";
import { say } from "./terminal.js";

/** By name, so that `--help` need not load the library. */
const USAGE_ERRORS = ["OptionError", "BoxError", "UnsupportedError"];

export async function run(args: readonly string[]): Promise<number> {
  try {
    await (await createProgram(args)).parseAsync(args, { from: "user" });
    return 0;
  } catch (error) {
    const status = report(error);
    const { example } = Object(error) as { example?: Message };
    if (example) say(`try: crcp ${args.map(shellWord).join(" ")} ${example.spell(asFlag)}`);
    return status;
  }
}

/** Says what went wrong, and gives the exit status. */
export function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const { name, message = String(error), text, code, syscall } = Object(error);
  // The reader has all it wants, as with `| head`.
  if (code === "EPIPE") return 0;
  const cause =
    syscall === "write"
      ? `cannot write the results: ${message}`
      : name === "RangeError" && /allocation failed/i.test(message)
        ? `out of memory (${message})`
        : message;
  say(`error: ${(text as Message | undefined)?.spell(asFlag) ?? cause}`);
  return USAGE_ERRORS.includes(name) ? 2 : 1;
}
