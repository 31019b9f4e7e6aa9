// Copies the built packages into the root package, where `@lowrank/NAME` is `lowrank/NAME`. That makes `lowrank`
// whole by itself, so it installs from git or from one tarball.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { libraries, root } from "./workspace.js";

// A name that is exported by itself takes the place of core's.
const MAIN_ENTRY = `export { apply, clean, decompose, monitor } from "lowrank/plain";
${["core", "plain", "backend-auto", "backend-js", "backend-wasm"].map((name) => `export * from "lowrank/${name}";\n`).join("")}`;

const dist = join(root, "dist");
rmSync(dist, { recursive: true, force: true });
for (const { name, folder } of libraries) {
  for (const file of readdirSync(join(folder, "dist"), { recursive: true }).filter((path) => /\.[jt]s$/.test(path))) {
    const code = readFileSync(join(folder, "dist", file), "utf8");
    mkdirSync(dirname(join(dist, name, file)), { recursive: true });
    writeFileSync(join(dist, name, file), code.replace(/(from |import\(|_PACKAGE = )"@lowrank\//g, '$1"lowrank/'));
  }
}
for (const file of ["index.js", "index.d.ts"]) writeFileSync(join(dist, file), MAIN_ENTRY);
