// The public API as text, from the built declarations. Run as a script, it rewrites API.md.
import { writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { publicEntryPoints, root } from "./workspace.js";

const HEADING = `# Public API

Everything here must keep working in every later release. A test compares this file with the code, and
\`npm run api\` rewrites it. Declarations without \`export\` cannot be imported, but are part of those that can.
`;

function declarationsOf(program, { folder, types }) {
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const resolve = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const entry = checker.getSymbolAtLocation(program.getSourceFile(types));
  const exported = new Map(checker.getExportsOfModule(entry).map((symbol) => [resolve(symbol), symbol.name]));
  const statementsOf = ({ declarations = [] }) =>
    declarations
      .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
      .filter((node) => node.parent && ts.isSourceFile(node.parent));
  const isOwn = (node) => relative(folder, node.getSourceFile().fileName).startsWith("dist");

  // A set's iterator also visits what is added on the way.
  const reached = new Set(exported.keys());
  const follow = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol && statementsOf(resolve(symbol)).some(isOwn)) reached.add(resolve(symbol));
    ts.forEachChild(node, follow);
  };
  for (const symbol of reached) statementsOf(symbol).forEach(follow);

  const print = (symbol) =>
    statementsOf(symbol).map((node) => {
      const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
      const bare = text.replace(/^(export )?(declare )?/, "").replace(/import\("[^"]+"\)\.|^ *private .*\n/gm, "");
      return exported.has(symbol) ? `export ${bare.replace(symbol.name, exported.get(symbol))}` : bare;
    });
  const nameOf = (symbol) => exported.get(symbol) ?? symbol.name;
  return [...reached].sort((a, b) => nameOf(a).localeCompare(nameOf(b), "en")).flatMap(print);
}

export function apiReport() {
  const files = publicEntryPoints.map(({ types }) => types);
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const section = (entry) => `## ${entry.name}\n\n\`\`\`ts\n${declarationsOf(program, entry).join("\n")}\n\`\`\`\n`;
  return [HEADING, ...publicEntryPoints.map(section)].join("\n");
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(join(root, "API.md"), apiReport());
