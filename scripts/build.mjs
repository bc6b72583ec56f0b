// Builds the packages that have changed. It is a script since shells differ in how they set a variable.
import { spawnSync } from "node:child_process";

const env = { ...process.env, TURBO_TELEMETRY_DISABLED: "1" };
const command = "turbo run build --filter=!crcp --output-logs=errors-only";
process.exitCode = spawnSync(command, { env, shell: true, stdio: "inherit" }).status ?? 1;
