// Writes one C function, an operation to a line, so that all happens in JavaScript's order. Objects and functions exist
// only here, while it is written: C sees their numbers and arrays.

import { literal } from "../render.js";
import { ENGINE_MATH, type EngineFunction } from "./engine-math.js";
import { ARRAY_NAMES, type ArrayName, ELEMENTS, isInt, type Layout, type ScalarType, wordsIn } from "./layout.js";
import { ARENA_BYTES, FAILURE } from "./prelude.js";

export interface Scalar {
  readonly kind: "scalar";
  readonly type: ScalarType;
  readonly code: string;
  /** It comes from what was read from an array, so as an index it is checked. */
  readonly isData?: boolean;
  /** Its value, if it is a constant. */
  readonly known?: number;
  /** Its whole part, if there is a quicker way to that. */
  readonly truncated?: string;
}

export interface View {
  readonly kind: "view";
  readonly type: ArrayName;
  readonly data: string;
  readonly length: string;
  /** The allocations in which it may lie. */
  readonly origins: Set<number>;
}

export type Value =
  | Scalar
  | View
  | { readonly kind: "fields"; readonly fields: Readonly<Record<string, Value>> }
  | { readonly kind: "list"; readonly item: Layout; readonly data: string; readonly length: string }
  | { readonly kind: "function"; readonly call: (args: Value[]) => Value }
  | { readonly kind: "constant"; readonly value: unknown };

export const NOTHING: Value = { kind: "constant", value: undefined };

export function refuse(what: string): never {
  throw new SyntaxError(`A loop cannot be compiled with ${what}`);
}

export const asScalar = (value: Value): Scalar =>
  value.kind === "scalar" ? value : refuse("a value that is no number");
export const int = (code: string): Scalar => ({ kind: "scalar", type: "int", code });
export const numberOf = (known: number): Scalar =>
  isInt(known)
    ? { ...int(`(${known}LL)`), known }
    : { kind: "scalar", type: "real", code: `(${literal(known)})`, known };
export const truthValue = (isTrue: boolean): Scalar => ({ ...numberOf(+isTrue), type: "bool" });
export const truthOf = ({ type, code }: Scalar): string =>
  type === "real" ? `__builtin_islessgreater(${code}, 0.0)` : code;
export const int32Of = ({ type, code, truncated }: Scalar): string =>
  type === "real" && !truncated ? `toInt32(${code})` : `(int)${truncated ?? code}`;
export const tupleOf = (items: Value[]): Value => ({
  kind: "fields",
  fields: { ...items, length: numberOf(items.length) } as unknown as Record<string, Value>,
});

const WIDTHS: readonly ScalarType[] = ["bool", "int", "real"];
const cType = (type: ScalarType): string => (type === "real" ? "double" : "Int");
const mapFields = <From, To>(fields: Readonly<Record<string, From>>, map: (field: From) => To): Record<string, To> =>
  Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, map(field)]));

/** What one attempt at a function learns for the next. */
export interface Findings {
  /** The widest value of each variable. */
  readonly variables: Map<string, Pick<Scalar, "type" | "isData">>;
  /** The allocations that are returned, which JavaScript has to make. */
  readonly returned: Set<number>;
}

export interface Terms {
  /** Set to check every index. */
  readonly isStrict: boolean;
  readonly mayCall: (name: EngineFunction) => boolean;
}

/** A task's `args` hold the addresses of the allocator and the arenas, and then those of the engine's functions. */
export class Writer {
  private readonly declarations: string[] = [];
  private readonly lines: string[] = [];
  private readonly counts = { t: 0, v: 0, l: 0, a: 0 };
  /** Set if it has learned something that its earlier lines did not know. */
  isStale = false;

  constructor(
    private readonly findings: Findings,
    private readonly terms: Terms,
  ) {}

  line(text: string): void {
    this.lines.push(text);
  }

  label(): string {
    return `l${this.counts.l++}`;
  }

  private hold(type: string, code: string): string {
    const name = `t${this.counts.t++}`;
    this.declarations.push(`${type} ${name};`);
    this.line(`${name} = ${code};`);
    return name;
  }

  scalar(type: ScalarType, code: string, operands: readonly Pick<Scalar, "isData">[] = []): Scalar {
    const isData = operands.some((operand) => operand.isData);
    return { kind: "scalar", type, code: this.hold(cType(type), code), isData };
  }

  /** The result of arithmetic on whole numbers. A strict writer checks that JavaScript would not have rounded it. */
  whole(code: string, operands: readonly Scalar[]): Scalar {
    const result = this.scalar("int", code, operands);
    if (this.terms.isStrict) this.failIf(`__builtin_llabs(${result.code}) > 1LL << 53`);
    return result;
  }

  engine(name: EngineFunction, ...args: Scalar[]): Scalar {
    if (!this.terms.mayCall(name)) refuse(`Math.${name} in this release of Node`);
    const callee = `((double (*)(${args.map(() => "double")}))args[${2 + ENGINE_MATH.indexOf(name)}])`;
    return this.scalar("real", `${callee}(${args.map(({ code }) => code)})`, args);
  }

  view(type: ArrayName, data: string, length: string, origins = new Set<number>()): View {
    const pointer = `${ELEMENTS[type]} *`;
    return {
      kind: "view",
      type,
      data: this.hold(pointer, `(${pointer})(${data})`),
      length: this.hold("Int", length),
      origins,
    };
  }

  failIf(test: string, reason: keyof typeof FAILURE = "index"): void {
    this.line(`if (UNLIKELY(${test})) FAIL(${FAILURE[reason]})`);
  }

  /** Variables for values of this kind. They hold nothing yet. */
  variableLike(value: Value): Value {
    const declare = (type: (name: string) => string): string => {
      const name = `v${this.counts.v++}`;
      this.declarations.push(`${type(name)} ${name} = 0;`);
      return name;
    };
    if (value.kind === "fields")
      return { kind: "fields", fields: mapFields(value.fields, (field) => this.variableLike(field)) };
    if (value.kind === "view")
      return {
        ...value,
        data: declare(() => `${ELEMENTS[value.type]} *`),
        length: declare(() => "Int"),
        origins: new Set(),
      };
    if (value.kind !== "scalar") return value;
    const widest = (name: string): Pick<Scalar, "type" | "isData"> => this.findings.variables.get(name) ?? value;
    const code = declare((name) => cType(widest(name).type));
    return { kind: "scalar", code, type: widest(code).type, isData: widest(code).isData };
  }

  assign(target: Value, value: Value): void {
    if (target.kind === "scalar" && value.kind === "scalar") {
      const known = this.findings.variables.get(target.code) ?? target;
      const type = WIDTHS[Math.max(WIDTHS.indexOf(known.type), WIDTHS.indexOf(value.type))];
      const isData = known.isData || value.isData;
      this.findings.variables.set(target.code, { type, isData });
      this.isStale ||= type !== target.type || !isData !== !target.isData;
      this.line(`${target.code} = ${value.code};`);
    } else if (target.kind === "view" && value.kind === "view" && target.type === value.type) {
      for (const origin of value.origins) target.origins.add(origin);
      this.line(`${target.data} = ${value.data}; ${target.length} = ${value.length};`);
    } else if (target.kind === "fields" && value.kind === "fields") {
      for (const key in target.fields) this.assign(target.fields[key], value.fields[key] ?? NOTHING);
    } else if (target !== value) refuse("a variable that holds values of different kinds");
  }

  /** What variables hold now, safe from later assignments. */
  snapshot(value: Value): Value {
    if (value.kind === "fields")
      return { kind: "fields", fields: mapFields(value.fields, (field) => this.snapshot(field)) };
    if (value.kind === "view") return this.view(value.type, value.data, value.length, value.origins);
    return value.kind === "scalar" ? this.scalar(value.type, value.code, [value]) : value;
  }

  /** One of two values, each of which is worked out only if it is chosen. */
  choose(test: string, first: () => Value, second: () => Value): Value {
    this.line(`if (${test}) {`);
    const value = first();
    const result = this.variableLike(value);
    this.assign(result, value);
    this.line("} else {");
    this.assign(result, second());
    this.line("}");
    return result;
  }

  /** Counters and lengths are trusted, which lets the compiler use vectors. What comes from the data is not. */
  index({ length }: { length: string }, at: Scalar): string {
    const index = at.type === "real" ? this.hold("Int", `toIndex(${at.code})`) : at.code;
    if (this.terms.isStrict || at.isData || at.type === "real")
      this.failIf(`(unsigned long long)${index} >= ${length}`);
    return index;
  }

  load({ type, data }: View, index: string): Scalar {
    return this.scalar(type.startsWith("Float") ? "real" : "int", `${data}[${index}]`, [{ isData: true }]);
  }

  store({ type, data }: View, index: string, value: Scalar): void {
    this.line(`${data}[${index}] = ${type.startsWith("Float") ? value.code : int32Of(value)};`);
  }

  /** Runs `body` for each whole number from `start` up to `end`. */
  count(start: string, end: string, body: (index: string) => void): void {
    const index = this.hold("Int", start);
    this.line(`for (; ${index} < ${end}; ${index}++) {`);
    body(index);
    this.line("}");
  }

  /** An array of zeros. */
  allocate(type: ArrayName, size: Scalar): View {
    const [site, length] = [this.counts.a++, this.hold("Int", `toIndex(${size.code})`)];
    const data = this.findings.returned.has(site)
      ? `((Allocate *)args[0])(${ARRAY_NAMES.indexOf(type)}, ${length})`
      : `temporary(&arena, ${length} * sizeof(${ELEMENTS[type]}))`;
    const view = this.view(type, data, length, new Set([site]));
    this.failIf(`!${view.data}`, "memory");
    return view;
  }

  /** An array that lasts the task: on its stack, or with `values` among the library's constants. */
  reserve(type: ArrayName, length: number, values?: readonly number[]): View {
    const name = `t${this.counts.t++}`;
    const array = `${ELEMENTS[type]} ${name}[${length}]`;
    this.declarations.push(values ? `static ${array} = {${values.map(literal)}};` : `${array};`);
    return { kind: "view", type, data: name, length: `${length}LL`, origins: new Set() };
  }

  /** The value that lies in a row of words, from `start` on. */
  unpack(layout: Layout, words: string, start: number): Value {
    const [first, second] = [`${words}[${start}]`, `${words}[${start + 1}]`];
    if (layout === "bool" || layout === "int" || layout === "real") return this.scalar(layout, first);
    if (typeof layout === "string") return this.view(layout, `(Int)${first}`, second);
    if ("list" in layout)
      return {
        kind: "list",
        item: layout.list,
        data: this.hold("double *", `(double *)(Int)${first}`),
        length: this.hold("Int", second),
      };
    if (!("fields" in layout))
      return layout.constant === undefined ? NOTHING : { kind: "constant", value: layout.constant };
    let end = start;
    const fields = mapFields(layout.fields, (field) => {
      end += wordsIn(field);
      return this.unpack(field, words, end - wordsIn(field));
    });
    return { kind: "fields", fields };
  }

  /** Lists the words of a result, and returns its layout. */
  private pack(value: Value, words: string[]): Layout {
    if (value.kind === "fields") return { fields: mapFields(value.fields, (field) => this.pack(field, words)) };
    if (value.kind === "scalar") words.push(value.code);
    else if (value.kind === "view") {
      words.push(`(Int)${value.data}`, value.length);
      this.isStale ||= [...value.origins].some((origin) => !this.findings.returned.has(origin));
      for (const origin of value.origins) this.findings.returned.add(origin);
    } else return value === NOTHING ? {} : refuse("a result that is not made of numbers and arrays");
    return value.type;
  }

  /** A task as a kernel's is, and the layout of the result that replaces its words. Both follow the prelude. */
  finish(result: Value, name: string): string {
    const words: string[] = [];
    const layout = JSON.stringify(this.pack(result, words));
    return `
const char *layout_${name}(void) { return ${JSON.stringify(layout)}; }
void task_${name}(Int task, Int thread, const Int *args, const double *words) {
Arena arena = {(char *)args[1] + thread * ${ARENA_BYTES}, (char *)args[1] + (thread + 1) * ${ARENA_BYTES}, 0};
${this.declarations.join(" ")}
${this.lines.join("\n")}
${words.map((word, n) => `((double *)words)[${n + 1}] = ${word};`).join(" ")}
end: release(arena.chain);
}
`;
  }
}
