// Installs and builds the workspace.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const pnpm = fileURLToPath(new URL("pnpm.js", import.meta.url));

// pnpm may replace a node_modules that npm made, without asking.
const install = "install --frozen-lockfile --config.confirmModulesPurge=false --reporter=append-only --loglevel=warn";

for (const command of [install, "--silent run build"]) {
  // Its chatter goes to stderr, so stdout holds only the job's own.
  const { status } = spawnSync(process.execPath, [pnpm, command], { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}
