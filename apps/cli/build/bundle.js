// Node takes longer to load and compile the command's modules than a small job takes to run. So they are bundled into
// one script, whose compiled code is stored beside it. The bundled packages are devDependencies, since an installed
// command does not need them.
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { bundle, notice } from "../../../scripts/bundle.js";
import { warmUp } from "./warm-up.js";

/** Large decoders that few jobs need. Each is a file of its own. */
const DECODERS = ["h5wasm", "zarrita", "hyparquet-compressors"];
const FOR_NODE = { platform: "node", target: "node20", format: "cjs", mainFields: ["module", "main"] };
const { peerDependencies, optionalDependencies } = JSON.parse(readFileSync("package.json", "utf8"));

const decodersApart = {
  name: "decoders apart",
  setup(build) {
    const filter = new RegExp(`^(${DECODERS.join("|")})$`);
    build.onResolve({ filter }, ({ path }) => ({ path: `./${path}.cjs`, external: true }));
  },
};

/** Commander starts no other program here, and that module takes a fiftieth of a small job to load. */
const noSubprograms = {
  name: "no subprograms",
  setup(build) {
    build.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path: "none", namespace: "none" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "none" }, () => ({ contents: "" }));
  },
};

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
const decoders = await bundle({
  ...FOR_NODE,
  absWorkingDir: resolve("../../packages/io"),
  entryPoints: Object.fromEntries(DECODERS.map((name) => [name, name])),
  outdir: resolve("dist"),
  outExtension: { ".js": ".cjs" },
  define: { "import.meta.url": "__filename" },
});
const command = await bundle({
  ...FOR_NODE,
  entryPoints: ["src/index.ts"],
  write: false,
  minifyWhitespace: true,
  lineLimit: 160,
  // Native code stays outside.
  external: Object.keys({ ...peerDependencies, ...optionalDependencies }),
  plugins: [decodersApart, noSubprograms],
  define: { "import.meta.url": "moduleUrl" },
});
// A script cannot import by itself, so the loader lends it the means.
const linked = command.outputFiles[0].text.replaceAll(/\bimport\(/g, "importModule(");
// esbuild escapes all but the regular expressions. Pure ASCII is read faster, and held in half the memory.
const body = linked.replaceAll(
  /[\x80-\uffff]/g,
  (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`,
);
writeFileSync("dist/command.cjs", `(function (module, require, importModule, moduleUrl) {${body}})`);
// The reader of HDF5 holds one of this package's plugins.
const plugin = notice(resolve("../../packages/io/node_modules/h5wasm-plugins"));
writeFileSync("dist/LICENSES.txt", [command.licences, decoders.licences, plugin].join("\n\n----\n\n"));
copyFileSync("build/loader.cjs", "dist/loader.cjs");
writeFileSync("dist/index.js", 'export * from "./loader.cjs";\n');

const { main, storeCompiledCode } = await import("../dist/index.js");
await warmUp(main);
storeCompiledCode();
