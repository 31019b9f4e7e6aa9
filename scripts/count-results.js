// Prints the last line of a CI run. Arguments: vitest's JSON report, then the names of the stages that failed.
import { readFileSync } from "node:fs";

const [path, ...failedStages] = process.argv.slice(2);
const { numPassedTests = 0, numFailedTests = 0 } = JSON.parse(readFileSync(path, "utf8") || "{}");

// A stage counts as one failure, unless its failed tests are counted already.
const failed = numFailedTests + failedStages.filter((stage) => stage !== "test" || numFailedTests === 0).length;
if (failedStages.length > 0) console.log(`Failed stages: ${failedStages.join(", ")}`);
console.log(`${numPassedTests} passed, ${failed} failed`);
process.exitCode = failed === 0 && numPassedTests > 0 ? 0 : 1;
