// npm runs this before it packs the package or installs it from git, and neither has a `dist` yet.
// pnpm runs it on every install in the checkout, where the bundle is not needed.
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";

const { npm_config_user_agent: agent, ...env } = process.env;
if (!agent?.startsWith("pnpm/")) {
  const { packageManager } = JSON.parse(readFileSync("package.json", "utf8"));
  // Under CI, pnpm replaces the `node_modules` that npm has made without asking.
  // Its output goes to standard error, because `npm pack` prints the tarball's name on standard output.
  execSync(`npx -y ${packageManager} run bundle`, { stdio: ["ignore", 2, 2], env: { ...env, CI: "true" } });
}
