// Runs the workspace's own version of pnpm, with nothing on the machine but Node and npm.
import { spawnSync } from "node:child_process";
import { manifestOf, root } from "./workspace.js";

const { packageManager } = manifestOf(root);

// A shell, because npx is a batch file on Windows.
const { status } = spawnSync(`npx --yes ${packageManager} ${process.argv.slice(2).join(" ")}`, {
  cwd: root,
  shell: true,
  stdio: "inherit",
  env: { ...process.env, TURBO_TELEMETRY_DISABLED: "1", TURBO_NO_UPDATE_NOTIFIER: "1" },
});
process.exitCode = status ?? 1;
