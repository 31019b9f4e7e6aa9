// The built command's entry point. It runs the bundle, from its stored compiled code if that suits this Node.
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

const filename = fileURLToPath(new URL("command.cjs", import.meta.url));
// V8's own check of stored code does not tell two builds of Node apart.
const stored = `${filename}.${process.version}-${statSync(process.execPath).size}.cache`;
const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: existsSync(stored) ? readFileSync(stored) : undefined,
});

const bundle = {};
script.runInThisContext()(bundle, createRequire(import.meta.url), (name) => import(name), import.meta.url);

export const { main } = bundle.exports;
export const usesCompiledCode = script.cachedDataRejected === false;

/** Stores the code of each function that has run so far. */
export const storeCompiledCode = () => writeFileSync(stored, script.createCachedData());
