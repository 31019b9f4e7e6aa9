import { conformanceChecks } from "@lowrank/conformance";
import { describe, test } from "vitest";
import { jsBackend } from "../src/index.js";

describe.each([64, 32])("js at %i bits", (precision) => {
  test.each(conformanceChecks)("$name", (check) => check.run(jsBackend({ precision })));
});
