// Writes the API reference from the built declarations: the calls that most users need, and a page for each entry point.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import ts from "typescript";
import { manifestOf, publicEntryPoints } from "../../../scripts/workspace.js";
import { exampleOf } from "./examples.js";
import { sectionWriter } from "./markdown.js";

/** The front page's calls, each with the entry point that declares it. */
const LEADING = [
  ["clean", "plain"],
  ["apply", "plain"],
  ["decompose", "plain"],
  ["background", "core"],
  ["communities", "core"],
  ["wasmBackend", "backend-wasm"],
  ["renderReport", "report"],
];

const files = publicEntryPoints.map(({ types }) => types);
const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, strict: true, types: [] });
const checker = program.getTypeChecker();
const resolve = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);

const entries = publicEntryPoints.map(({ name, types, folder }) => {
  const source = program.getSourceFile(types);
  if (!source) throw new Error(`${types} is missing; build the workspace first`);
  const path = name.replace("@lowrank/", "");
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(source));
  const symbols = new Map(
    exported.sort((a, b) => a.name.localeCompare(b.name, "en")).map((own) => [own.name, resolve(own)]),
  );
  return {
    path,
    page: path.replaceAll("/", "-"),
    symbols,
    about: path.includes("/") ? "" : manifestOf(folder).description,
  };
});

// A name is described once: where it is declared, at the entry point that exports least.
const homes = new Map();
for (const entry of entries.toSorted((a, b) => a.symbols.size - b.symbols.size))
  for (const symbol of entry.symbols.values()) {
    const isOwn = symbol.declarations[0].getSourceFile().fileName.includes(`/packages/${entry.path.split("/")[0]}/`);
    if (isOwn && !homes.has(symbol)) homes.set(symbol, entry);
  }
const links = new Map([...homes].map(([{ name }, { page }]) => [name, `./${page}.md#${name}`]));
const write = sectionWriter(checker, (name) => links.get(name));

function entryPage(entry) {
  const all = [...entry.symbols];
  const sections = all
    .filter(([, symbol]) => (homes.get(symbol) ?? entry) === entry)
    .map(([name, symbol]) => write(name, symbol, exampleOf(name)));
  const under = (heading, texts) => (texts.length > 0 ? [`## ${heading}`, ...texts] : []);
  const textsOf = (wanted) => sections.filter(({ isFunction }) => isFunction === wanted).map(({ text }) => text);
  const elsewhere = [...new Set(all.map(([, symbol]) => homes.get(symbol) ?? entry))].filter((home) => home !== entry);
  return [
    `# lowrank/${entry.path}`,
    entry.about,
    elsewhere.length > 0 &&
      `It also exports names of ${elsewhere.map(({ path, page }) => `[lowrank/${path}](./${page}.md)`).join(", ")}.`,
    ...under("Functions", textsOf(true)),
    ...under("Types, classes and constants", textsOf(false)),
  ];
}

function frontPage() {
  const calls = LEADING.map(
    ([name, path]) => write(name, entries.find((entry) => entry.path === path).symbols.get(name), exampleOf(name)).text,
  );
  return [
    "# API reference",
    `Most programs need only ${LEADING.map(([name]) => `[\`${name}\`](#${name})`).join(", ")}. A name that ends in \`?\` may be left out.`,
    "## Calls",
    ...calls,
    "## Entry points",
    "`lowrank` itself exports `plain`, `core`, `backend-js` and `backend-wasm`.",
    entries.map(({ path, page, about }) => `- [lowrank/${path}](./${page}.md)${about && `: ${about}`}`).join("\n"),
  ];
}

const folder = new URL("../api/", import.meta.url);
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);
for (const [page, parts] of [["index", frontPage()], ...entries.map((entry) => [entry.page, entryPage(entry)])])
  writeFileSync(new URL(`${page}.md`, folder), `---\noutline: [2, 3]\n---\n\n${parts.filter(Boolean).join("\n\n")}\n`);
