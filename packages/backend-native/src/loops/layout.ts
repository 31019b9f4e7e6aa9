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

/** Arguments of one layout always lead to the same node, by the steps that `Packet` takes. That is far quicker than spelling it. */
export class Path<End> {
  private readonly next = new Map<unknown, Path<End>>();
  end?: End;

  step(token: unknown): Path<End> {
    let found = this.next.get(token);
    if (found) return found;
    found = new Path();
    this.next.set(token, found);
    return found;
  }
}

const [OPEN, CLOSE, LIST, CONSTANT] = [0, 1, 2, 3];
const scalarType = (value: number | boolean, isItem: boolean): ScalarType =>
  typeof value === "boolean" ? "bool" : isInt(value) && !isItem ? "int" : "real";
const asTyped = (numbers: readonly number[]): TypedArray =>
  new (numbers.every(isInt) ? Int32Array : Float64Array)(numbers);

/** The items of a list share one, so their numbers are reals. */
export function layoutOf(value: unknown, isItem = false): Layout {
  if (typeof value === "number" || typeof value === "boolean") return scalarType(value, isItem);
  if (typeof value !== "object") return { constant: value as string | undefined };
  if (ArrayBuffer.isView(value)) return (value as TypedArray)[Symbol.toStringTag];
  if (Array.isArray(value))
    return typeof value[0] === "number" ? layoutOf(asTyped(value)) : { list: layoutOf(value[0], true) };
  return {
    fields: Object.fromEntries(Object.entries(value as object).map(([key, field]) => [key, layoutOf(field, isItem)])),
  };
}

const packed = new WeakMap<object, { packet: Packet; row: number[]; layout: Path<never> }>();
const frozenLayouts = new Path<never>();

/** The words of one call. It keeps their arrays alive. */
export class Packet {
  private readonly arrays: TypedArray[] = [];
  private readonly addresses: number[] = [];
  private readonly parts: Packet[] = [];
  /** False once it has met something that loops cannot take. */
  isWhole = true;

  constructor(private readonly addressOf: (array: TypedArray) => number) {}

  hold(array: TypedArray): number {
    const address = this.addressOf(array);
    this.arrays.push(array);
    this.addresses.push(address);
    return address;
  }

  /** Adds a value to `words`, and returns where its layout leads from `path`. */
  add<End>(value: unknown, words: number[], path: Path<End>, isItem: boolean): Path<End> {
    if (typeof value === "number" || typeof value === "boolean") {
      words.push(+value);
      return path.step(scalarType(value, isItem));
    }
    if (ArrayBuffer.isView(value)) {
      const name = (value as TypedArray)[Symbol.toStringTag];
      this.isWhole &&= name in ELEMENTS;
      words.push(this.hold(value as TypedArray), (value as TypedArray).length);
      return path.step(name);
    }
    if (value === undefined || typeof value === "string") return path.step(CONSTANT).step(value);
    this.isWhole &&= typeof value === "object" && value !== null;
    if (!this.isWhole) return path;
    return !isItem && Object.isFrozen(value)
      ? this.addFrozen(value as object, words, path)
      : this.addParts(value as object, words, path, isItem);
  }

  /** What is frozen, with all that it holds but for the arrays' numbers, is packed only once. */
  private addFrozen<End>(value: object, words: number[], path: Path<End>): Path<End> {
    let own = packed.get(value);
    if (!own) {
      const [packet, row] = [new Packet(this.addressOf), [] as number[]];
      own = { packet, row, layout: packet.addParts(value, row, frozenLayouts, false) };
      packed.set(value, own);
    }
    this.isWhole &&= own.packet.isWhole;
    this.parts.push(own.packet);
    for (let n = 0; n < own.row.length; n++) words.push(own.row[n]);
    return path.step(own.layout);
  }

  private addParts<End>(value: object, words: number[], path: Path<End>, isItem: boolean): Path<End> {
    if (Array.isArray(value)) return this.addList(value, words, path);
    let at = path.step(OPEN);
    for (const key in value as object)
      at = this.add((value as Record<string, unknown>)[key], words, at.step(key), isItem);
    return at.step(CLOSE);
  }

  /** A list is copied, so a loop may only read it. */
  private addList<End>(items: unknown[], words: number[], path: Path<End>): Path<End> {
    if (typeof items[0] === "number") return this.add(asTyped(items as number[]), words, path, false);
    const [own, start] = [[] as number[], path.step(LIST)];
    const end = this.add(items[0], own, start, true);
    for (let n = 1; n < items.length; n++) if (this.add(items[n], own, start, true) !== end) this.isWhole = false;
    this.isWhole &&= items.length > 0;
    words.push(this.hold(new Float64Array(own)), items.length);
    return end;
  }

  /** Reads a result, whose arrays lie in those that the packet holds. */
  read(layout: Layout, next: () => number): unknown {
    if (layout === "bool") return next() !== 0;
    if (layout === "int" || layout === "real") return next();
    if (typeof layout === "string") {
      const [address, length] = [next(), next()];
      const array = length > 0 ? this.arrayAt(layout, address, length) : new globalThis[layout](0);
      if (!array) throw new Error("A loop returned an array that it does not own");
      return array;
    }
    if (!("fields" in layout)) return undefined;
    const fields: Record<string, unknown> = {};
    for (const key in layout.fields) fields[key] = this.read(layout.fields[key], next);
    return "length" in fields && 0 in fields ? Array.from(fields as unknown as ArrayLike<unknown>) : fields;
  }

  private arrayAt(name: ArrayName, address: number, length: number): TypedArray | undefined {
    for (let n = 0; n < this.arrays.length; n++) {
      const array = this.arrays[n];
      const start = (address - this.addresses[n]) / array.BYTES_PER_ELEMENT;
      if (array[Symbol.toStringTag] === name && start >= 0 && start + length <= array.length)
        return length === array.length ? array : array.subarray(start, start + length);
    }
    return this.parts.map((part) => part.arrayAt(name, address, length)).find(Boolean);
  }
}
