// Installs and builds the workspace.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const pnpm = fileURLToPath(new URL("pnpm.js", import.meta.url));

for (const command of ["install --frozen-lockfile --reporter=append-only --loglevel=warn", "--silent run build"]) {
  // Its chatter goes to stderr, so stdout holds only the job's own.
  const { status } = spawnSync(process.execPath, [pnpm, command], { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}
