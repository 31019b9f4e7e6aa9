// A review of events, as a person saves it from an editor or a spreadsheet.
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

/** A spreadsheet spells dates its own way. They get the data's spelling back, if only one reading of them fits it. */
function respelled(rulings: Ruling[], labels: readonly string[]): Ruling[] {
  const known = new Set(labels);
  const unknown = [...new Set(rulings.flatMap(({ start, end }) => [String(start), String(end)]))].filter(
    (text) => !known.has(text),
  );
  if (unknown.length === 0) return rulings;
  const orders = ["day-first", "month-first"] as const;
  // The data's own order is the one under which its dates rise.
  const rises = (order: (typeof orders)[number]): number => {
    const keys = labels.map((label) => dateKey(label, order).replace(/\d+/g, (digits) => digits.padStart(4, "0")));
    return keys.filter((key, n) => n > 0 && key.slice(0, 9) === keys[n - 1].slice(0, 9)).length;
  };
  const own = rises(orders[0]) >= rises(orders[1]) ? orders[0] : orders[1];
  const byKey = new Map(labels.map((label) => [dateKey(label, own), label]));
  const readings = orders.map((order) =>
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

/** Reads rows of `series`, `start`, `end` and `action`, for data of this shape. Other columns are ignored. */
export function readReview(
  name: string,
  file: Uint8Array,
  shape: Shape,
  axes: readonly AxisHint[],
  timeAt?: Dataset["timeAt"],
): Promise<Ruling[]> {
  return naming(name, async () => {
    const [{ readText }, { Grid }] = await Promise.all([import("./tables/encoding.js"), import("./tables/grid.js")]);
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
    const rulings = rows.slice(header + 1).map(({ line, fields }): Ruling => {
      const [series, start, end, action] = places.map((place) => (fields[place] ?? "").replace(/^'(?=\s*[=+\-@])/, ""));
      return { series, start, end, action: action.toLowerCase() as Ruling["action"], source: `${name}: line ${line}` };
    });
    const time = axes.findIndex(({ kind, label }) => kind === "time" && label);
    const label = axes[time]?.label;
    if (!label) return rulings;
    const labels = Array.from({ length: shape[time] }, (_, step) => label(step));
    // Each series may have a time of its own for a step.
    const steps = new Map<string, string>();
    const [size, stride] = [timeAt ? sizeOf(shape) : 0, stridesOf(shape)[time]];
    for (let cell = 0; cell < size; cell += stride) {
      const own = timeAt?.(cell);
      if (own) steps.set(own, labels[(cell / stride) % labels.length]);
    }
    const onAxis = (text: string | number): string | number => steps.get(String(text)) ?? text;
    return respelled(rulings, [...labels, ...steps.keys()]).map((ruling) => ({
      ...ruling,
      start: onAxis(ruling.start),
      end: onAxis(ruling.end),
    }));
  });
}
