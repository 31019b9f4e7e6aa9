// esbuild, plus the licences of the packages that it copies into a bundle.
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";

/** A package's name and licence texts. */
export function notice(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

/** Returns esbuild's result, and `licences`: the notices that must travel with it. */
export async function bundle(options) {
  const result = await build({ bundle: true, metafile: true, logLevel: "error", legalComments: "none", ...options });
  const included = Object.values(result.metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
  const folders = included.flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => notice(resolve(options.absWorkingDir ?? ".", folder)));
  return { ...result, licences: notices.join("\n\n----\n\n") };
}
