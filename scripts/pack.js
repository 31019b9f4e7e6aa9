// Packs every published package, already built, into the folder given.
import { execFileSync } from "node:child_process";
import { join, resolve } from "node:path";
import { root } from "./workspace.js";

const published = ["./packages/*", "@lowrank/cli", "lowrank"].map((name) => `--filter="${name}"`);
const command = [...published, "pack", `--pack-destination="${resolve(process.argv[2])}"`];
execFileSync(process.execPath, [join(root, "scripts/pnpm.js"), ...command], { stdio: ["ignore", "ignore", "inherit"] });
