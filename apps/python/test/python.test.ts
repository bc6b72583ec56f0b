/** Runs the Python package's own tests, with `CRCP_PYTHON` or else `python3`, if that has what they import. */
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const MODULES = "anndata, distributed, geopandas, matplotlib, polars, pyarrow, pytest";
const python = process.env.CRCP_PYTHON ?? "python3";

test("pytest passes", { timeout: 600_000 }, ({ skip }) => {
  const found = spawnSync(python, ["-c", `import ${MODULES}`]).status === 0;
  if (!found && !process.env.CRCP_REQUIRE_LANGUAGES) {
    console.warn(`Skipped the tests of the Python package: ${python} cannot import all of ${MODULES}.`);
    skip();
  }
  const cwd = fileURLToPath(new URL("..", import.meta.url));
  const words = ["-m", "pytest", "-q", "--junitxml=../../.cache/pytest.xml"];
  const { status, stdout, stderr } = spawnSync(python, words, { cwd, encoding: "utf8" });
  expect(status, `${stdout}${stderr}`).toBe(0);
});
