// Turns the page's script and style into strings, so that writing a report needs no file and no bundler.
import { mkdirSync, writeFileSync } from "node:fs";
import { bundle } from "../../scripts/bundle.js";

const { outputFiles, licences } = await bundle({
  entryPoints: ["page/main.ts", "page/style.css"],
  outdir: "unused",
  write: false,
  minify: true,
  target: "es2022",
});
const [script, style] = outputFiles.map(({ text }) => text);

mkdirSync("src/generated", { recursive: true });
writeFileSync(
  "src/generated/assets.ts",
  `export const SCRIPT: string = ${JSON.stringify(`${script}/*\n${licences}\n*/`)};
export const STYLE: string = ${JSON.stringify(style)};\n`,
);
