// One exported name as a section of Markdown. It goes by a name's type and not by how it is declared, so a method that
// is composed as a constant is a function like any other, and its options are listed whichever interfaces they come from.
import ts from "typescript";

const FORMAT = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;

const entities = (text, pattern) => text.replace(pattern, (character) => `&#${character.charCodeAt(0)};`);
const block = (code) => `\`\`\`ts\n${code}\n\`\`\``;
const isPrivate = ({ valueDeclaration: node }) => node && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private;

/** `linkTo` gives the address of a name that has a section. */
export function sectionWriter(checker, linkTo) {
  /** A comment as one line, in which nothing but code spans is markup to Vue. */
  const commentOf = (item) =>
    ts
      .displayPartsToString(item.getDocumentationComment(checker))
      .replace(/\s+/g, " ")
      .split(/(`[^`]*`)/)
      .map((part, n) => (n % 2 ? part : entities(part, /[<{*]/g)))
      .join("");
  /** Code with links, which wraps on a narrow screen as a block would not. */
  const linked = (code) => {
    const link = (name) => (linkTo(name) ? `[${name}](${linkTo(name)})` : name);
    return `<code>${entities(code, /[<>{*_&[\]]/g).replace(/\b[A-Z]\w+/g, link)}</code>`;
  };
  const spell = (type) => checker.typeToString(type, undefined, FORMAT).replace(/ \| undefined$/, "");
  const typeOf = (symbol) => spell(checker.getTypeOfSymbol(symbol));
  const isOptional = ({ flags, valueDeclaration: node }) =>
    Boolean(flags & ts.SymbolFlags.Optional || (node && ts.isParameter(node) && checker.isOptionalParameter(node)));
  const mark = (symbol) => (isOptional(symbol) ? "?" : "");
  const members = (type) =>
    checker
      .getPropertiesOfType(checker.getNonNullableType(type))
      .filter((member) => !isPrivate(member))
      .sort((a, b) => isOptional(a) - isOptional(b))
      .map(
        (member) =>
          `- **${entities(member.name, /[_@]/g)}${mark(member)}** ${linked(typeOf(member))} ${commentOf(member)}`,
      )
      .join("\n");

  /** A parameter that is taken apart has no name of its own. */
  const nameOf = ({ name }, n, all) => (name.startsWith("__") ? (n + 1 < all.length ? "data" : "options") : name);

  function describeFunction(name, signatures, example) {
    const lines = signatures.map((signature) => {
      const list = signature.parameters.map((own, n, all) => `${nameOf(own, n, all)}${mark(own)}: ${typeOf(own)}`);
      return linked(`${name}(${list.join(", ")}): ${spell(signature.getReturnType())}`);
    });
    // The last overload takes most.
    const options = signatures.at(-1).parameters.find((...own) => nameOf(...own) === "options");
    const listed = options && members(checker.getTypeOfSymbol(options));
    return [...lines, example && block(example), listed && `Options:\n\n${listed}`];
  }

  function describeType(symbol) {
    if (symbol.flags & ts.SymbolFlags.Interface) return [members(checker.getDeclaredTypeOfSymbol(symbol))];
    const text = symbol.declarations[0].getText().replace(/^(export )?(declare )?|import\("[^"]+"\)\./g, "");
    return [text.includes("\n") ? block(text) : linked(text)];
  }

  return (name, symbol, example) => {
    const signatures = symbol.flags & ts.SymbolFlags.Value ? checker.getTypeOfSymbol(symbol).getCallSignatures() : [];
    const body = signatures.length > 0 ? describeFunction(name, signatures, example) : describeType(symbol);
    const parts = [`### ${name} {#${name}}`, commentOf(symbol), ...body];
    return { isFunction: signatures.length > 0, text: parts.filter(Boolean).join("\n\n") };
  };
}
