// The Python package as its users get it. `LOWRANK_PYTHON` names a Python that has the package and its test extra.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { describeUnless } from "./support/needs.js";
import { ROOT } from "./support/scratch.js";

const python = process.env.LOWRANK_PYTHON;

describeUnless(python ? undefined : "LOWRANK_PYTHON is not set; see CONTRIBUTING.md", "the Python package", () => {
  test("passes its own tests", { timeout: 400_000 }, () => {
    const args = ["-m", "pytest", "-q", "-p", "no:cacheprovider", join(ROOT, "python/tests")];
    const { status, stdout } = spawnSync(python, args, { encoding: "utf8" });
    expect(status, stdout).toBe(0);
  });
});
