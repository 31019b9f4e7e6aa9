// Node takes longer to find and load hundreds of modules than a small job takes to run, so the command is bundled.
// What is imported on demand, such as each file format, becomes a chunk of its own.
// The bundled packages are devDependencies, since an installed command does not need them.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { bundle } from "../../scripts/bundle.js";

const { peerDependencies, optionalDependencies } = JSON.parse(readFileSync("package.json", "utf8"));

rmSync("dist", { recursive: true, force: true });
const { licences } = await bundle({
  entryPoints: ["src/index.ts"],
  outdir: "dist",
  platform: "node",
  target: "node20",
  format: "esm",
  splitting: true,
  mainFields: ["module", "main"],
  // Native code stays outside.
  external: Object.keys({ ...peerDependencies, ...optionalDependencies }),
  // The CommonJS packages within still call require.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
});
writeFileSync("dist/LICENSES.txt", licences);
