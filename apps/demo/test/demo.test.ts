import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";

test("the demo gives the known answers, credits the towns, and ends with the page's path", async () => {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), "crcp-demo-")));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const main = fileURLToPath(new URL("../dist/main.js", import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, [main], { cwd });

  expect(stdout).toContain("All 171,075 towns");
  expect(stdout).toContain("CC BY 4.0");
  expect(stdout).toMatch(/on the sphere +Palzem \(DE\) – Stadtbredimus \(LU\), 461\.48/);
  expect(stdout).toContain("Naco (MX) – Naco (US), 1,020.099 m");
  expect(stdout).toContain("Leone (AS) – Samamea (WS), 92,487.957 m");
  const page = stdout.trim().split("\n").at(-1)?.trim() ?? "";
  expect(page).toBe(join(cwd, "out", "towns.html"));
  expect(readFileSync(page, "utf8")).toContain('"Stadtbredimus"');
});
