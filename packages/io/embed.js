// Puts HDF5's LZF plugin, 6 kB of WebAssembly, into a module. So it is found wherever the reader runs, bundled or not.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { base_url as home } from "h5wasm-plugins";

const read = (name) => readFileSync(new URL(`${home}/${name}`));
mkdirSync("src/generated", { recursive: true });
writeFileSync(
  "src/generated/lzf-plugin.ts",
  `/*! From h5wasm-plugins.\n\n${read("COPYING")}*/\n` +
    `export const LZF_PLUGIN: string = "${read("plugins/libH5Zlzf.so").toString("base64")}";\n`,
);
