// Numbers and labels in few bytes and without loss. The page unpacks them.
import { loop } from "@lowrank/core/loops";
import { base64 } from "./text.js";

const TYPES = { u8: Uint8Array, u16: Uint16Array, u32: Uint32Array, f32: Float32Array, f64: Float64Array };
const WHOLE_TYPES = ["u8", "u16", "u32"] as const;
const MOST_DECIMALS = 9;

/** As in the CF conventions, a whole code stands for (code + offset) / 10^decimals, and the highest for NaN. */
export interface Packed {
  readonly type: keyof typeof TYPES;
  readonly codes: string;
  readonly offset?: number;
  readonly decimals?: number;
}

const holeCode = (type: Packed["type"]): number => 256 ** TYPES[type].BYTES_PER_ELEMENT - 1;

const decimalsNeeded = loop(
  (values: Float64Array, isSingle: boolean): number => {
    let [decimals, scale] = [0, 1];
    for (const value of values)
      for (; Number.isFinite(value) && decimals <= MOST_DECIMALS; decimals++, scale *= 10) {
        const spelled = Math.round(value * scale) / scale;
        if ((isSingle ? Math.fround(spelled) : spelled) === value) break;
      }
    return decimals;
  },
  () => [MOST_DECIMALS],
);

/** The fewest decimals that spell every value at its own precision, if there are so few. */
export function decimalsOf(values: Float64Array, isSingle: boolean): number | undefined {
  const decimals = decimalsNeeded(values, isSingle);
  return decimals > MOST_DECIMALS ? undefined : decimals;
}

const rangeOf = loop((values: Float64Array): [low: number, high: number, isSingle: boolean] => {
  let [low, high, isSingle] = [Infinity, -Infinity, true];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
    if (value !== Math.fround(value) && !Number.isNaN(value)) isSingle = false;
  }
  return [low, high, isSingle];
});

const encode = loop(
  (
    codes: Uint8Array | Uint16Array | Uint32Array,
    values: Float64Array,
    scale: number,
    offset: number,
    hole: number,
  ): void => {
    for (let n = 0; n < values.length; n++)
      codes[n] = Number.isNaN(values[n]) ? hole : Math.round(values[n] * scale) - offset;
  },
);

/** The values rounded to so many decimals, or else exactly. */
export function pack(values: Float64Array, decimals?: number): Packed {
  const [scale, [low, high, isSingle]] = [10 ** (decimals ?? 0), rangeOf(values)];
  const offset = low <= high ? Math.round(low * scale) : 0;
  const top = Math.round(high * scale) - offset;
  const type = WHOLE_TYPES.find((whole) => top < holeCode(whole));
  if (decimals === undefined || !type || !Number.isSafeInteger(offset))
    return isSingle ? { type: "f32", codes: base64(new Float32Array(values)) } : { type: "f64", codes: base64(values) };
  const codes = new TYPES[type](values.length);
  encode(codes, values, scale, offset, holeCode(type));
  return { type, codes: base64(codes), offset, decimals };
}

export function decodeBytes(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  return new Uint8Array(binary.length).map((_, n) => binary.charCodeAt(n));
}

export function unpack({ type, codes, offset, decimals = 0 }: Packed): Float64Array {
  const values = new Float64Array(new TYPES[type](decodeBytes(codes).buffer));
  if (offset === undefined) return values;
  const [hole, scale] = [holeCode(type), 10 ** decimals];
  return values.map((code) => (code === hole ? Number.NaN : (code + offset) / scale));
}

/** Front coding: a label is the first characters of the one before it, and an ending. Times have few such edits. */
export interface PackedLabels {
  readonly edits: readonly (readonly [shared: number, ending: string])[];
  readonly order: Packed;
}

export function packLabels(labels: readonly string[]): PackedLabels {
  const [edits, places] = [[] as [number, string][], [] as Map<string, number>[]];
  const order = new Float64Array(labels.length);
  for (let n = 0, before = ""; n < labels.length; before = labels[n++]) {
    const label = labels[n];
    let shared = 0;
    while (shared < label.length && label.charCodeAt(shared) === before.charCodeAt(shared)) shared++;
    const ending = label.slice(shared);
    places[shared] ??= new Map();
    const place = places[shared].get(ending) ?? edits.push([shared, ending]) - 1;
    places[shared].set(ending, place);
    order[n] = place;
  }
  return { edits, order: pack(order, 0) };
}

export function unpackLabels({ edits, order }: PackedLabels): string[] {
  let label = "";
  return Array.from(unpack(order), (edit) => {
    label = label.slice(0, edits[edit][0]) + edits[edit][1];
    return label;
  });
}

/** What a value takes in the page. UTF-8 has up to three bytes for a character, and "<" is escaped. */
export function bytesOf(value: unknown): number {
  const json = JSON.stringify(value);
  if (!/[^ -;=-~]/.test(json)) return json.length;
  const without = (pattern: RegExp): number => json.length - json.replace(pattern, "").length;
  return json.length + 2 * without(/[^ -~]+/g) + 5 * without(/</g);
}
