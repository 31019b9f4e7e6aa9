// What the scripts and tests know about the workspace.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

export const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** The library's packages, each with its short name, its folder and its package.json. */
export const libraries = readdirSync(join(root, "packages"), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => ({
    name,
    folder: join(root, "packages", name),
    manifest: manifestOf(join(root, "packages", name)),
  }));

/** What can be imported, such as `@lowrank/io/node`, with the file that declares its types. */
export const entryPoints = libraries.flatMap(({ folder, manifest }) =>
  Object.entries(manifest.exports).map(([path, { types }]) => ({
    name: manifest.name + path.slice(1),
    folder,
    types: join(folder, types),
  })),
);

/** Those that are promised to users: all but the packages that only other packages import. */
export const publicEntryPoints = entryPoints.filter(({ folder }) => !manifestOf(folder).internal);
