// V8's defaults suit a server that runs for days. A job is over in seconds.
const { readdirSync } = require("node:fs");
const { constants, getPriority, setPriority } = require("node:os");
const { setFlagsFromString } = require("node:v8");

/** The young generation starts at 1 MB, and would be collected many times on its way to its full size. */
const FLAGS = ["--semi-space-growth-factor=4"];
/** An unknown flag prints an error, so these are for the release on which they were measured. */
const NODE_20_FLAGS = [
  // WebAssembly's fused multiply-add. Later releases have it on.
  "--experimental-wasm-relaxed-simd",
  // Optimising is mostly spent on copies of loops and of called functions, and comes too late to repay them.
  "--no-turbo-loop-peeling",
  "--max-inlined-bytecode-size=120",
  "--max-inlined-bytecode-size-cumulative=150",
  // A function is optimised only once it has run for about twice as long as by default.
  "--interrupt-budget=300000",
];

/** V8 has four threads of its own, however few the cores. On Linux each has its own priority, and can yield to the job. */
function lowerEngineThreads() {
  try {
    const lower = Math.min(constants.priority.PRIORITY_LOW, getPriority() + constants.priority.PRIORITY_BELOW_NORMAL);
    for (const thread of readdirSync("/proc/self/task").map(Number))
      if (thread !== process.pid) setPriority(thread, lower);
  } catch {
    // Another system, or a sandbox.
  }
}

function tuneEngine() {
  for (const flag of process.versions.node.startsWith("20.") ? [...FLAGS, ...NODE_20_FLAGS] : FLAGS)
    setFlagsFromString(flag);
  lowerEngineThreads();
}

module.exports = { tuneEngine };
