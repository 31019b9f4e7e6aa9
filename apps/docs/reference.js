// Writes the API reference, a page for each entry point, from the built declarations.

import { Application, TSConfigReader } from "typedoc";
import { publicEntryPoints as entryPoints } from "../../scripts/workspace.js";

const typedoc = await Application.bootstrapWithPlugins(
  {
    name: "API reference",
    plugin: ["typedoc-plugin-markdown"],
    entryPoints: entryPoints.map(({ types }) => types),
    tsconfig: "reference.tsconfig.json",
    out: "api",
    readme: "none",
    router: "module",
    flattenOutputFiles: true,
    entryFileName: "index",
    hidePageHeader: true,
    hideBreadcrumbs: true,
    disableSources: true,
    sanitizeComments: true,
    useCodeBlocks: true,
    parametersFormat: "table",
    interfacePropertiesFormat: "table",
    tableColumnSettings: { hideModifiers: true, hideInherited: true, hideOverrides: true },
    skipErrorChecking: true,
    logLevel: "Error",
  },
  [new TSConfigReader()],
);
const project = await typedoc.convert();
if (!project) throw new Error("TypeDoc could not read the declarations; build the workspace first");
for (const module of project.children) {
  const { fileName } = project.getSymbolIdFromReflection(module);
  module.name = entryPoints.find(({ types }) => types.replaceAll("\\", "/") === fileName).name.replace("@lowrank/", "");
}
for (const reflection of Object.values(project.reflections)) {
  if (reflection.name === "__namedParameters") reflection.name = "options";
}
await typedoc.generateOutputs(project);
