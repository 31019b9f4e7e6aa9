// V8 reserves 10 GB of addresses for each WebAssembly memory, to spare itself checks of bounds. Clusters often allow
// less, by `ulimit -v`, and only a flag at Node's start turns that off.
const { readFileSync } = require("node:fs");

const FLAG = "--disable-wasm-trap-handler";
/** Room for the memories of the backend and of the readers of files. */
const AMPLE_BYTES = 2 ** 36;
const FORWARDED = ["SIGINT", "SIGTERM", "SIGHUP"];

function addressLimit() {
  try {
    return Number(readFileSync("/proc/self/limits", "latin1").match(/^Max address space +(\d+)/m)?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

const isShortOfAddresses = () =>
  addressLimit() < AMPLE_BYTES && !process.execArgv.includes(FLAG) && process.allowedNodeEnvironmentFlags.has(FLAG);

/** Runs this same command in a Node that has the flag, and ends as that does. */
async function runAgainWithinLimit() {
  const { spawn } = require("node:child_process");
  const stdio = [0, 1, 2];
  const env = { ...process.env };
  // MPICH's launcher talks to its processes through an open file.
  if (env.PMI_FD) env.PMI_FD = String(stdio.push(Number(env.PMI_FD)) - 1);
  const child = spawn(process.execPath, [FLAG, ...process.execArgv, ...process.argv.slice(1)], { stdio, env });
  const forward = (signal) => child.kill(signal);
  for (const signal of FORWARDED) process.on(signal, forward);
  const [code, signal] = await new Promise((resolve, reject) =>
    child.on("exit", (...end) => resolve(end)).on("error", reject),
  );
  for (const name of FORWARDED) process.off(name, forward);
  if (signal) process.kill(process.pid, signal);
  return code ?? 1;
}

module.exports = { isShortOfAddresses, runAgainWithinLimit };
