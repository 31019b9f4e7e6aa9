import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

export default defineConfig({
  resolve: {
    // Library tests run on the source. The command's tests run the built command.
    alias: [
      { find: /^@lowrank\/core\/(\w+)$/, replacement: `${packages}/core/src/$1/index.ts` },
      { find: /^@lowrank\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@lowrank\/([\w-]+)\/([\w-]+)$/, replacement: `${packages}/$1/src/$2.ts` },
    ],
  },
  test: {
    include: ["{packages,apps}/*/test/**/*.test.ts", "benchmarks/test/**/*.test.ts", "test/*.test.ts"],
    // The default would leave one of two cores idle.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
