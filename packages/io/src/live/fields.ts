// Where the fields of one line of CSV or JSON stand, so that one can be rewritten and all else left as it is.

export interface Place {
  readonly value: unknown;
  readonly start: number;
  readonly end: number;
}

/** Undefined if a quote stays open. */
export function csvFields(line: string, separator: string): Place[] | undefined {
  const places: Place[] = [];
  for (let [at, start, isQuoted] = [0, 0, false]; at <= line.length; at++) {
    if (line[at] === '"' && (isQuoted || /^\s*("|$)/.test(line.slice(start, at)))) isQuoted = !isQuoted;
    if (at === line.length && isQuoted) return undefined;
    if (at < line.length && (isQuoted || line[at] !== separator)) continue;
    const text = line.slice(start, at).trim();
    places.push({ value: text[0] === '"' ? text.slice(1, -1).replaceAll('""', '"') : text, start, end: at });
    start = at + 1;
  }
  return places;
}

/** The properties of an object. Undefined if the line is no JSON. */
export function jsonFields(line: string): Map<string, Place> | undefined {
  let object: Record<string, unknown>;
  try {
    object = JSON.parse(line);
  } catch {
    return undefined;
  }
  const places = new Map<string, Place>();
  let [depth, name, last] = [0, "", ""];
  for (const { 0: token, index: start } of line.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\],:]|[^\s{}[\],:"]+/g)) {
    if (depth === 1 && token === ":") name = JSON.parse(last);
    if (depth === 1 && last === ":") places.set(name, { value: object[name], start, end: start + token.length });
    depth += +"{[".includes(token) - +"}]".includes(token);
    last = token;
  }
  return places;
}
