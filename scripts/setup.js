// Installs and builds the workspace, with nothing on the machine but Node and npm.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

const root = new URL("..", import.meta.url);
const { packageManager } = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));

for (const command of ["install --frozen-lockfile --reporter=append-only --loglevel=warn", "--silent run build"]) {
  // A shell, because npx is a batch file on Windows. Its chatter goes to stderr, so stdout holds only the job's own.
  const { status } = spawnSync(`npx --yes ${packageManager} ${command}`, {
    cwd: root,
    shell: true,
    stdio: ["ignore", 2, 2],
    env: { ...process.env, TURBO_TELEMETRY_DISABLED: "1", TURBO_NO_UPDATE_NOTIFIER: "1" },
  });
  if (status !== 0) process.exit(status ?? 1);
}
