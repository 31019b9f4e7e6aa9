import { describe, test } from "vitest";

/** A group of tests that needs something from the machine. If that is missing they are skipped, but fail in CI. */
export function describeUnless(lack: string | undefined, name: string, body: () => void): void {
  if (!lack) {
    describe(name, body);
  } else if (process.env.CI === "true") {
    test(name, () => Promise.reject(new Error(lack)));
  } else {
    console.warn(`Skipping "${name}": ${lack}`);
    test.skip(name);
  }
}
