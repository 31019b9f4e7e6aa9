// A review of events or a maintenance log, as a person saves it from an editor or a spreadsheet.
import { type AxisHint, InputError, type Ruling, type Shape, sizeOf, stridesOf } from "@lowrank/core";
import type { Dataset } from "./dataset.js";
import { naming, quote } from "./faults.js";

const COLUMNS = ["series", "start", "end", "action"];

/** The numbers in a date, without trailing zeros, and with the year first if it came third. */
function dateKey(text: string, order: "day-first" | "month-first"): string {
  const numbers = (text.match(/\d+/g) ?? []).map(Number);
  const half = /\b([ap])\.?m\b/i.exec(text)?.[1].toLowerCase();
  if (half && numbers.length > 3) numbers[3] = (numbers[3] % 12) + (half === "p" ? 12 : 0);
  const [first, second, year, ...clock] = numbers;
  const date = order === "day-first" ? [year, second, first] : [year, first, second];
  const [lead, ...rest] = first > 31 || year === undefined ? numbers : [...date, ...clock];
  return [rest.length > 1 ? lead % 100 : lead, ...rest].join(" ").replace(/( 0)+$/, "");
}

const ORDERS = ["day-first", "month-first"] as const;
type Order = (typeof ORDERS)[number];

/** A key by which dates sort as text. */
const sortKey = (text: string, order: Order): string =>
  dateKey(text, order).replace(/\d+/g, (digits) => digits.padStart(4, "0"));

/** The data's own order is the one under which its dates rise. */
function orderOf(labels: readonly string[]): Order {
  const [days, months] = ORDERS.map((order) => {
    const keys = labels.map((label) => sortKey(label, order));
    return keys.filter((key, n) => n > 0 && key.slice(0, 9) === keys[n - 1].slice(0, 9)).length;
  });
  return days >= months ? "day-first" : "month-first";
}

/** Returns what gives the first step from a time on, or the last up to it. A date alone ends with its day. */
function stepFinder(
  labels: readonly string[],
  times: readonly string[],
): (time: string, side: "start" | "end") => number | undefined {
  const own = orderOf(labels);
  const keys = labels.map((label) => sortKey(label, own));
  const isDate = (text: string, order: Order): boolean =>
    /^\d+ 00(0[1-9]|1[0-2]) 00(0[1-9]|[12]\d|3[01])( |$)/.test(sortKey(text, order));
  const possible = ORDERS.filter((order) => times.every((time) => isDate(time, order)));
  const isOwnSpelling = !/^\d{4}/.test(labels[0]) && possible.includes(own);
  return (time, side) => {
    const order = isOwnSpelling ? own : possible[0];
    if (!order || !isDate(labels[0], own)) return undefined;
    if (!isOwnSpelling && possible.some((other) => sortKey(time, other) !== sortKey(time, order)))
      throw new InputError(`${quote(time)} could have its day or its month first; write it as year-month-day`);
    const key = sortKey(time, order) + (side === "end" && !time.includes(":") ? " 9999" : "");
    const passed = keys.findIndex((other) => (side === "start" ? other >= key : other > key));
    return (passed < 0 ? keys.length : passed) - +(side === "end");
  };
}

/** A spreadsheet spells dates its own way. They get the data's spelling back, if only one reading of them fits it. */
function respelled(rulings: Ruling[], labels: readonly string[]): Ruling[] {
  const known = new Set(labels);
  const unknown = [...new Set(rulings.flatMap(({ start, end }) => [String(start), String(end)]))].filter(
    (text) => !known.has(text),
  );
  if (unknown.length === 0) return rulings;
  const own = orderOf(labels);
  const byKey = new Map(labels.map((label) => [dateKey(label, own), label]));
  const readings = ORDERS.map((order) =>
    unknown.map((text) => (/\d/.test(text) ? byKey.get(dateKey(text, order)) : undefined)),
  );
  const [best, other] = readings.sort((a, b) => b.filter(Boolean).length - a.filter(Boolean).length);
  const clash = best.findIndex((label, n) => label !== other[n]);
  if (clash >= 0 && other.every(Boolean))
    throw new InputError(
      `${quote(unknown[clash])} could be ${best[clash]} or ${other[clash]}; spell it as the data does`,
    );
  const spelling = new Map(unknown.map((text, n) => [text, best[n] ?? text]));
  const spell = (text: string | number): string => spelling.get(String(text)) ?? String(text);
  return rulings.map((ruling) => ({ ...ruling, start: spell(ruling.start), end: spell(ruling.end) }));
}

/** Reads rows of `series`, `start`, `end` and `action`. Other columns are ignored. */
export function readRulings(name: string, file: Uint8Array): Promise<Ruling[]> {
  return naming(name, async () => {
    const [{ readText }, { Grid }] = await Promise.all([
      import("./tables/text/encoding.js"),
      import("./tables/text/grid.js"),
    ]);
    const text = await readText(file);
    const heading = /^.*\bseries\b.*$/im.exec(text.decode(text.bytes.subarray(0, 4096)))?.[0] ?? "";
    const grid = new Grid(text, /[,;\t|]/.exec(heading)?.[0] ?? ",");
    const rows = Array.from({ length: grid.rowCount }, (_, row) => ({
      line: grid.line(row),
      fields: grid.texts(row).map((field) => field.trim()),
    })).filter(({ fields }) => fields.some(Boolean));
    const header = rows.findIndex(({ fields }) => fields.some((field) => /^series$/i.test(field)));
    const places = COLUMNS.map(
      (column) => rows[header]?.fields.findIndex((field) => field.toLowerCase() === column) ?? -1,
    );
    if (places.includes(-1))
      throw new InputError(
        `it has no column ${quote(COLUMNS[places.indexOf(-1)])}; a review needs ${COLUMNS.join(", ")}, as in events.csv`,
      );
    return rows.slice(header + 1).map(({ line, fields }): Ruling => {
      const [series, start, end, action] = places.map((place) => (fields[place] ?? "").replace(/^'(?=\s*[=+\-@])/, ""));
      return { series, start, end, action: action.toLowerCase() as Ruling["action"], source: `${name}: line ${line}` };
    });
  });
}

/** Rulings with their times spelled as the data's labels. Those that lie wholly outside the data are left out. */
export function placeRulings(
  rulings: readonly Ruling[],
  shape: Shape,
  axes: readonly AxisHint[],
  timeAt?: Dataset["timeAt"],
): Ruling[] {
  const time = axes.findIndex(({ kind, label }) => kind === "time" && label);
  const label = axes[time]?.label;
  if (!label || rulings.length === 0) return [...rulings];
  const labels = Array.from({ length: shape[time] }, (_, step) => label(step));
  // Each series may have a time of its own for a step.
  const steps = new Map(labels.map((own, step) => [own, step]));
  const [size, stride] = [timeAt ? sizeOf(shape) : 0, stridesOf(shape)[time]];
  for (let cell = 0; cell < size; cell += stride) {
    const own = timeAt?.(cell);
    if (own && !steps.has(own)) steps.set(own, (cell / stride) % labels.length);
  }
  const spelled = respelled([...rulings], [...steps.keys()]);
  const others = spelled.flatMap(({ start, end }) => [String(start), String(end)]).filter((text) => !steps.has(text));
  const stepOf = others.length > 0 ? stepFinder(labels, others) : undefined;
  return spelled.flatMap((ruling) => {
    const [first, last] = (["start", "end"] as const).map(
      (side) => steps.get(String(ruling[side])) ?? stepOf?.(String(ruling[side]), side),
    );
    if (first === undefined || last === undefined)
      return { ...ruling, start: labels[first ?? -1] ?? ruling.start, end: labels[last ?? -1] ?? ruling.end };
    // One that ends before it starts is for `clean` to refuse.
    const isBetweenRows = first === last + 1 && ![ruling.start, ruling.end].every((text) => steps.has(String(text)));
    return isBetweenRows
      ? []
      : { ...ruling, start: labels[Math.min(first, labels.length - 1)], end: labels[Math.max(last, 0)] };
  });
}

/** `readRulings` and `placeRulings`, for data of this shape. */
export async function readReview(
  name: string,
  file: Uint8Array,
  shape: Shape,
  axes: readonly AxisHint[],
  timeAt?: Dataset["timeAt"],
): Promise<Ruling[]> {
  const rulings = await readRulings(name, file);
  return naming(name, async () => placeRulings(rulings, shape, axes, timeAt));
}
