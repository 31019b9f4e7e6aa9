// JavaScript's operators, and the parts of `Math`, `Number` and typed arrays that loops may use, in C.

import { trusted } from "@lowrank/core/loops";
import { ENGINE_MATH } from "./engine-math.js";
import { ELEMENTS } from "./layout.js";
import {
  asScalar,
  int,
  int32Of,
  NOTHING,
  numberOf,
  refuse,
  type Scalar,
  truthValue,
  type Value,
  type View,
  type Writer,
} from "./writer.js";

const COMPARISONS = ["<", "<=", ">", ">=", "===", "!==", "==", "!="];

const FOLDED: Readonly<Record<string, (a: number, b: number) => number>> = {
  "**": (a, b) => a ** b,
  "*": (a, b) => a * b,
};

/** A product of two such factors may pass 2⁵³, where JavaScript rounds and C's whole numbers do not. */
const mayBeLarge = ({ isData, known = 0 }: Scalar): boolean => isData || Math.abs(known) > 2 ** 21;

export function binary(w: Writer, operator: string, left: Value, right: Value): Value {
  if (left.kind !== "scalar" || right.kind !== "scalar") return knownComparison(operator, left, right);
  const [a, b, both] = [left.code, right.code, [left, right]];
  const areWhole = left.type !== "real" && right.type !== "real";
  if (left.known !== undefined && right.known !== undefined && operator in FOLDED)
    return numberOf(FOLDED[operator](left.known, right.known));
  if (COMPARISONS.includes(operator)) return w.scalar("bool", `${a} ${operator.slice(0, 2)} ${b}`);
  switch (operator) {
    case "+":
    case "-":
      return areWhole ? w.whole(`${a} ${operator} ${b}`, both) : w.scalar("real", `${a} ${operator} ${b}`, both);
    case "*":
      return areWhole && !(mayBeLarge(left) && mayBeLarge(right))
        ? w.whole(`${a} * ${b}`, both)
        : w.scalar("real", `(double)${a} * ${b}`, both);
    case "/": {
      const quotient = w.scalar("real", `(double)${a} / ${b}`, both);
      // Whole numbers divide faster, and the compiler drops whichever quotient is not used.
      return areWhole ? { ...quotient, truncated: `(${b} ? ${a} / ${b} : 0)` } : quotient;
    }
    case "%":
      if (!areWhole) return w.scalar("real", `modulo(${a}, ${b})`, both);
      w.failIf(`${b} == 0`);
      return w.scalar("int", `${a} % ${b}`, both);
    case "**":
      return right.known === 2 ? w.scalar("real", `(double)${a} * ${a}`, both) : w.engine("pow", left, right);
  }
  const [x, y] = both.map(int32Of);
  const bits: Record<string, string> = {
    "&": `${x} & ${y}`,
    "|": `${x} | ${y}`,
    "^": `${x} ^ ${y}`,
    "<<": `(int)((unsigned)${x} << (${y} & 31))`,
    ">>": `${x} >> (${y} & 31)`,
    ">>>": `(unsigned)${x} >> (${y} & 31)`,
  };
  return w.scalar("int", bits[operator] ?? refuse(operator), both);
}

/** Texts, `undefined` and the types of arrays are compared while compiling. */
function knownComparison(operator: string, left: Value, right: Value): Value {
  if (right.kind === "constant" && operator === "instanceof")
    return truthValue(left.kind === "view" && globalThis[left.type] === right.value);
  if (!/^[=!]==?$/.test(operator) || (left.kind !== "constant" && right.kind !== "constant"))
    refuse(`${operator} on such values`);
  const isSame = left.kind === "constant" && right.kind === "constant" && left.value === right.value;
  return truthValue(isSame === (operator[0] === "="));
}

type Builtin = (w: Writer, ...args: Scalar[]) => Scalar;

const inC =
  (name: string): Builtin =>
  (w, x) =>
    w.scalar("real", `${name}(${x.code})`, [x]);
const rounding =
  (name: string): Builtin =>
  (w, x) =>
    x.type === "real" ? inC(name)(w, x) : x;
const test =
  (code: (x: string) => string): Builtin =>
  (w, x) =>
    w.scalar("bool", code(`(double)${x.code}`));
const extreme =
  (sign: string, name: string): Builtin =>
  (w, ...all) =>
    all.reduce((a, b) =>
      a.type === "real" || b.type === "real"
        ? w.scalar("real", `${name}(${a.code}, ${b.code})`, [a, b])
        : w.scalar("int", `${a.code} ${sign} ${b.code} ? ${a.code} : ${b.code}`, [a, b]),
    );

export const BUILTINS = new Map<unknown, Builtin>([
  ...ENGINE_MATH.map((name) => [Math[name], (w: Writer, ...args: Scalar[]) => w.engine(name, ...args)] as const),
  [trusted, (w, x) => w.scalar("int", x.code)],
  [Math.sqrt, inC("__builtin_sqrt")],
  ...(["floor", "ceil"] as const).map((name) => [Math[name], rounding(`__builtin_${name}`)] as const),
  [Math.round, rounding("rounded")],
  [Math.fround, inC("(float)")],
  [
    Math.abs,
    (w, x) => (x.type === "real" ? inC("__builtin_fabs")(w, x) : w.scalar("int", `__builtin_llabs(${x.code})`, [x])),
  ],
  [Math.sign, (w, { code }) => w.scalar("real", `${code} > 0 ? 1.0 : ${code} < 0 ? -1.0 : ${code}`)],
  [Math.min, extreme("<", "smaller")],
  [Math.max, extreme(">", "larger")],
  [Math.imul, (w, a, b) => w.scalar("int", `(int)((unsigned)${int32Of(a)} * (unsigned)${int32Of(b)})`, [a, b])],
  [Number.isNaN, test((x) => `${x} != ${x}`)],
  [Number.isFinite, test((x) => `__builtin_fabs(${x}) < __builtin_inf()`)],
  [Number.isInteger, test((x) => `${x} - __builtin_floor(${x}) == 0`)],
]);

function subarray(w: Writer, view: View, start?: Value, end?: Value): View {
  const [from, to] = [start, end].map((edge, n) =>
    edge ? w.scalar("int", `within(${asScalar(edge).code}, ${view.length})`).code : [0, view.length][n],
  );
  return w.view(view.type, `${view.data} + ${from}`, `${to} > ${from} ? ${to} - ${from} : 0`, view.origins);
}

export const METHODS: Readonly<Record<string, (w: Writer, view: View, ...args: Value[]) => Value>> = {
  subarray,
  slice(w, view, start, end) {
    const part = subarray(w, view, start, end);
    const copy = w.allocate(view.type, int(part.length));
    METHODS.set(w, copy, part);
    return copy;
  },
  sort(w, view, order) {
    if (order || view.type !== "Float64Array") refuse("any sort but the plain one of a Float64Array");
    w.line(`sort(${view.data}, ${w.allocate(view.type, int(view.length)).data}, ${view.length});`);
    return view;
  },
  map(w, view, mapper) {
    if (mapper.kind !== "function") refuse("map with what is no arrow function");
    const mapped = w.allocate(view.type, int(view.length));
    w.count("0", view.length, (index) =>
      w.store(mapped, index, asScalar(mapper.call([w.load(view, index), int(index)]))),
    );
    return mapped;
  },
  fill(w, view, value, start, end) {
    const part = subarray(w, view, start, end);
    w.count("0", part.length, (index) => w.store(part, index, asScalar(value)));
    return view;
  },
  set(w, view, source, start = int("0")) {
    const part = subarray(w, view, start);
    if (source.kind === "fields") {
      const { length, ...items } = source.fields;
      w.failIf(`${asScalar(length).code} > ${part.length}`);
      for (const index in items) w.store(part, index, asScalar(items[index]));
      return NOTHING;
    }
    if (source.kind !== "view") refuse("set from what is no array");
    w.failIf(`${source.length} > ${part.length}`);
    if (source.type === view.type)
      w.line(`__builtin_memmove(${part.data}, ${source.data}, ${source.length} * sizeof(${ELEMENTS[view.type]}));`);
    else w.count("0", source.length, (index) => w.store(part, index, w.load(source, index)));
    return NOTHING;
  },
};
