import { corrupt } from "../../faults.js";

// Just enough XML for SpreadsheetML, whose elements never nest in themselves. Cells keep their own markup, which a
// general parser and writer would not.

export interface XmlElement {
  readonly attributes: string;
  readonly content: string;
  readonly start: number;
  readonly end: number;
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const openings = new Map<string, RegExp>();
const attributePatterns = new Map<string, RegExp>();

/** The elements of a name, or of any of `a|b`, with or without a namespace prefix. */
export function elements(xml: string, name: string): XmlElement[] {
  const opening = openings.get(name) ?? new RegExp(`<((?:\\w+:)?(?:${name}))(\\s[^<>]*?)?(/?)>`, "g");
  openings.set(name, opening);
  const found: XmlElement[] = [];
  opening.lastIndex = 0;
  for (let match = opening.exec(xml); match; match = opening.exec(xml)) {
    const [, tag, attributes = "", empty] = match;
    const from = opening.lastIndex;
    const to = empty ? from : xml.indexOf(`</${tag}>`, from);
    if (to < 0) throw corrupt(`its XML has a <${name}> that never ends`);
    opening.lastIndex = empty ? from : to + tag.length + 3;
    found.push({ attributes, content: xml.slice(from, to), start: match.index, end: opening.lastIndex });
  }
  return found;
}

export function unescapeXml(text: string): string {
  return text.replace(/&(?:#x([\da-f]{1,5})|#(\d{1,6})|(\w+));/gi, (whole, hex, decimal, name) =>
    name ? (ENTITIES[name] ?? whole) : String.fromCodePoint(hex ? Number.parseInt(hex, 16) : Number(decimal)),
  );
}

export function escapeXml(text: string): string {
  return text.replace(
    /[&<>"]/g,
    (character) => `&${Object.keys(ENTITIES).find((name) => ENTITIES[name] === character)};`,
  );
}

function attributePattern(name: string): RegExp {
  const pattern = attributePatterns.get(name) ?? new RegExp(`\\s(?:\\w+:)?${name}=(?:"([^"]*)"|'([^']*)')`);
  attributePatterns.set(name, pattern);
  return pattern;
}

export function attribute(element: Pick<XmlElement, "attributes"> | undefined, name: string): string | undefined {
  const match = element && attributePattern(name).exec(element.attributes);
  return match ? (match[1] ?? match[2]) : undefined;
}

export function attributesWithout({ attributes }: XmlElement, ...names: string[]): string {
  return names.reduce((rest, name) => rest.replace(attributePattern(name), ""), attributes);
}

export function removeElements(xml: string, name: string, test: (element: XmlElement) => boolean = () => true): string {
  let [result, at] = ["", 0];
  for (const { start, end } of elements(xml, name).filter(test)) {
    result += xml.slice(at, start);
    at = end;
  }
  return result + xml.slice(at);
}

/** Changes what lies between the tags of some elements. */
export function changeElements(xml: string, name: string, change: (content: string) => string): string {
  let [result, at] = ["", 0];
  for (const { start, content } of elements(xml, name).filter((element) => element.content !== "")) {
    const from = xml.indexOf(">", start) + 1;
    result += xml.slice(at, from) + change(content);
    at = from + content.length;
  }
  return result + xml.slice(at);
}

/** Changes some attributes of some elements, which may lie within each other. */
export function changeAttributes(
  xml: string,
  element: string,
  name: string,
  change: (value: string, element: Pick<XmlElement, "attributes">) => string,
): string {
  const pattern = new RegExp(`(\\s(?:${name})=)(["'])(.*?)\\2`, "g");
  return xml.replace(new RegExp(`<(?:\\w+:)?(?:${element})\\s(?:[^<>"]|"[^"]*")*>`, "g"), (attributes) =>
    attributes.replace(pattern, (_, start, mark, value) => start + mark + change(value, { attributes }) + mark),
  );
}
