// How a loop's arguments and result pass between JavaScript and C: as a row of doubles, with arrays by their address.

/** The typed arrays that loops take, with the C type of their numbers. */
export const ELEMENTS = {
  Float64Array: "double",
  Float32Array: "float",
  Int32Array: "int",
  Uint32Array: "unsigned",
  Int16Array: "short",
  Uint16Array: "unsigned short",
  Int8Array: "signed char",
  Uint8Array: "unsigned char",
} as const;

export type ArrayName = keyof typeof ELEMENTS;
export type TypedArray = InstanceType<(typeof globalThis)[ArrayName]>;
export type ScalarType = "bool" | "int" | "real";

/** A loop is compiled once for each layout of its arguments. A scalar takes one word, and an array or list two. */
export type Layout =
  | ScalarType
  | ArrayName
  | { readonly fields: Readonly<Record<string, Layout>> }
  | { readonly list: Layout }
  /** What is known while compiling: a text, or nothing. */
  | { readonly constant?: string };

export const ARRAY_NAMES = Object.keys(ELEMENTS) as ArrayName[];
export const isInt = (value: unknown): boolean => typeof value === "number" && Object.is(value, value | 0);

export function wordsIn(layout: Layout): number {
  if (typeof layout === "string") return layout in ELEMENTS ? 2 : 1;
  if ("fields" in layout) return Object.values(layout.fields).reduce((sum, field) => sum + wordsIn(field), 0);
  return "list" in layout ? 2 : 0;
}

/** The words of one call. It keeps their arrays alive. */
export class Packet {
  private readonly arrays: TypedArray[] = [];
  private readonly addresses: number[] = [];
  /** False once it has met something that loops cannot take. */
  isWhole = true;

  constructor(private readonly addressOf: (array: TypedArray) => number) {}

  hold(array: TypedArray): number {
    this.arrays.push(array);
    return this.addresses[this.addresses.push(this.addressOf(array)) - 1];
  }

  /** Adds a value to `words`, and returns its layout as JSON. The items of a list share one, so their numbers are reals. */
  add(value: unknown, words: number[], isItem = false): string {
    if (typeof value === "number" || typeof value === "boolean") {
      words.push(+value);
      return typeof value === "boolean" ? '"bool"' : isInt(value) && !isItem ? '"int"' : '"real"';
    }
    if (value === undefined || typeof value === "string") return JSON.stringify({ constant: value });
    if (ArrayBuffer.isView(value)) {
      const array = value as TypedArray;
      this.isWhole &&= array[Symbol.toStringTag] in ELEMENTS;
      words.push(this.hold(array), array.length);
      return `"${array[Symbol.toStringTag]}"`;
    }
    if (Array.isArray(value)) return this.addList(value, words);
    this.isWhole &&= typeof value === "object";
    let fields = "";
    for (const key in value as object)
      fields += `${fields && ","}"${key}":${this.add((value as Record<string, unknown>)[key], words, isItem)}`;
    return `{"fields":{${fields}}}`;
  }

  /** A list is copied, so a loop may only read it. */
  private addList(items: unknown[], words: number[]): string {
    if (typeof items[0] === "number")
      return this.add(new (items.every(isInt) ? Int32Array : Float64Array)(items as number[]), words);
    const own: number[] = [];
    const layouts = items.map((item) => this.add(item, own, true));
    this.isWhole &&= items.length > 0 && layouts.every((layout) => layout === layouts[0]);
    words.push(this.hold(new Float64Array(own)), items.length);
    return `{"list":${layouts[0]}}`;
  }

  /** Reads a result, whose arrays lie in those that the packet holds. */
  read(layout: Layout, next: () => number): unknown {
    if (layout === "bool") return next() !== 0;
    if (layout === "int" || layout === "real") return next();
    if (typeof layout === "string") return this.arrayAt(layout, next(), next());
    if (!("fields" in layout)) return undefined;
    const fields: Record<string, unknown> = {};
    for (const key in layout.fields) fields[key] = this.read(layout.fields[key], next);
    return "length" in fields && 0 in fields ? Array.from(fields as unknown as ArrayLike<unknown>) : fields;
  }

  private arrayAt(name: ArrayName, address: number, length: number): TypedArray {
    for (let n = 0; n < this.arrays.length; n++) {
      const array = this.arrays[n];
      const start = (address - this.addresses[n]) / array.BYTES_PER_ELEMENT;
      if (array[Symbol.toStringTag] === name && start >= 0 && start + length <= array.length)
        return length === array.length ? array : array.subarray(start, start + length);
    }
    if (length === 0) return new globalThis[name](0);
    throw new Error("A loop returned an array that it does not own");
  }
}
