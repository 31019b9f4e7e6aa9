// The built command's entry point. It runs the bundle, from its stored compiled code if that suits this Node.
const { existsSync, readFileSync, statSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

const filename = join(__dirname, "command.cjs");
// V8's own check of stored code does not tell two builds of Node apart.
const stored = `${filename}.${process.version}-${statSync(process.execPath).size}.cache`;
const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: existsSync(stored) ? readFileSync(stored) : undefined,
});

/** What most jobs need is required, which spares them the start of Node's loader of modules. */
const importModule = async (name) => (name === "koffi" || name.startsWith("node:") ? require(name) : import(name));

const bundle = {};
script.runInThisContext()(bundle, require, importModule, pathToFileURL(filename).href);

exports.main = bundle.exports.main;
exports.usesCompiledCode = script.cachedDataRejected === false;

/** Stores the code of each function that has run so far. */
exports.storeCompiledCode = () => writeFileSync(stored, script.createCachedData());
