import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

export { root as ROOT } from "../../scripts/workspace.js";

/** An empty folder outside the checkout, removed after the file's tests. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "lowrank-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
