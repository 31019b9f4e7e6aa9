// A kernel as C, in the vector types that GCC and Clang share.
import type { Address, Int, Program, Statement, Vector } from "@lowrank/kernels";

const SIGNS = {
  plus: "+",
  minus: "-",
  times: "*",
  quotient: "/",
  remainder: "%",
  equal: "==",
  below: "<",
  atMost: "<=",
};

/** The types, and a function for each operator. It includes no header: those of intrinsics take longer than a kernel. */
function prelude({ bytes, lanes, size }: Program["vectors"]): string {
  const [real, whole, suffix, packed] = bytes === 8 ? ["double", "long long", "", "pd"] : ["float", "int", "f", "ps"];
  const each = (lane: (n: number) => string | number): string =>
    Array.from({ length: lanes }, (_, n) => lane(n)).join(", ");
  const define = (name: string, operands: string, body: string): string =>
    `INLINE V v_${name}(${[...operands].map((operand) => `V ${operand}`).join(", ")}) { ${body}; }`;
  const byLane = (name: string): string =>
    define(name, "a", `return (V){${each((n) => `__builtin_${name}${suffix}(a[${n}])`)}}`);
  const halvings = Array.from(
    { length: Math.log2(lanes) },
    (_, step) => `a += (V){${each((n) => `a[${n ^ (lanes >> (step + 1))}]`)}};`,
  );
  return `
#define INLINE static inline __attribute__((always_inline, unused))
typedef unsigned long long Int;
typedef ${real} Real;
typedef Real V __attribute__((vector_size(${size})));
typedef Real Unaligned __attribute__((vector_size(${size}), aligned(${bytes})));
typedef ${whole} Mask __attribute__((vector_size(${size})));
INLINE V splat(Real x) { return (V){${each(() => "x")}}; }
INLINE V firstLanes(Int count) { return (V)((Mask){${each((n) => n)}} < (Mask){${each(() => "(int)count")}}); }
${define("add", "ab", "return a + b")}
${define("subtract", "ab", "return a - b")}
${define("multiply", "ab", "return a * b")}
${define("divide", "ab", "return a / b")}
${define("negate", "a", "return -a")}
${define("equal", "ab", "return (V)(a == b)")}
${define("differs", "ab", "return (V)(a != b)")}
${define("less", "ab", "return (V)(a < b)")}
${define("and", "ab", "return (V)((Mask)a & (Mask)b)")}
${define("abs", "a", "return (V)((Mask)a & ~(Mask)splat(-0.0))")}
${define("select", "mab", "return (V)(((Mask)m & (Mask)a) | (~(Mask)m & (Mask)b))")}
${define("sumLanes", "a", `${halvings.join(" ")} return a`)}
${byLane("exp")}
${byLane("log")}
#if defined(__FMA__) && (${size} < 64 || defined(__AVX512F__))
${/* Left to itself, GCC avoids chains of fused operations on some processors, and finds no vector minimum. */ ""}
${define("multiplyAdd", "abc", `__asm__("vfmadd231${packed} %2, %1, %0" : "+v"(c) : "v"(a), "v"(b)); return c`)}
${define("min", "ab", `V c; __asm__("vmin${packed} %2, %1, %0" : "=v"(c) : "v"(b), "v"(a)); return c`)}
${define("max", "ab", `V c; __asm__("vmax${packed} %2, %1, %0" : "=v"(c) : "v"(b), "v"(a)); return c`)}
${define("sqrt", "a", `V c; __asm__("vsqrt${packed} %1, %0" : "=v"(c) : "v"(a)); return c`)}
#else
${define("multiplyAdd", "abc", "return a * b + c")}
${define("min", "ab", "return v_select(v_less(b, a), b, a)")}
${define("max", "ab", "return v_select(v_less(a, b), b, a)")}
${byLane("sqrt")}
#endif
INLINE void storeFirst(Real *target, V a, Int count) {
#if defined(__AVX512F__) && ${size} == 64
  __asm__ volatile("vmovu${packed} %1, (%0)%{%2%}" : : "r"(target), "v"(a), "Yk"((unsigned short)((1 << count) - 1)) : "memory");
#elif defined(__AVX__) && ${size} == 32
  __asm__ volatile("vmaskmov${packed} %1, %2, (%0)" : : "r"(target), "x"(a), "x"(firstLanes(count)) : "memory");
#else
  ${Array.from({ length: lanes - 1 }, (_, n) => `if (${n} < count) target[${n}] = a[${n}];`).join(" ")}
#endif
}
`;
}

export function literal(number: number): string {
  if (Number.isNaN(number)) return '__builtin_nan("")';
  const sign = number < 0 || Object.is(number, -0) ? "-" : "";
  return sign + (Number.isFinite(number) ? Math.abs(number).toExponential() : "__builtin_inf()");
}

const pointer = (type: string, { base, offset }: Address): string => `(${type} *)(${value(base)} + ${offset})`;

function value(node: Int | Vector): string {
  if (typeof node === "number") return `(Int)${node}`;
  switch (node.kind) {
    case "variable":
      return `x${node.index}`;
    case "argument":
      return `args[${node.position}]`;
    case "loadInt":
      return `(Int)*${pointer("unsigned", node.address)}`;
    case "arithmetic":
      return `(Int)(${value(node.left)} ${SIGNS[node.operator]} ${value(node.right)})`;
    case "choose":
      return `(${value(node.test)} ? ${value(node.ifTrue)} : ${value(node.ifFalse)})`;
    case "parameter":
      return `splat(parameters[${node.index}])`;
    case "constant":
      return `splat(${literal(node.value)})`;
    case "firstLanes":
      return `firstLanes(${value(node.count)})`;
    case "load":
      return `*${pointer("Unaligned", node.address)}`;
    case "loadSplat":
    case "loadOne":
      return `splat(*${pointer("Real", node.address)})`;
    case "apply":
      return `v_${node.operator}(${node.operands.map(value).join(", ")})`;
  }
}

const block = (body: readonly Statement[]): string => `{\n${body.map(statement).join("\n")}\n}`;

function statement(node: Statement): string {
  switch (node.kind) {
    case "set":
      return `${value(node.variable)} = ${value(node.value)};`;
    case "store":
      return `*${pointer("Unaligned", node.address)} = ${value(node.value)};`;
    case "storeOne":
      return `*${pointer("Real", node.address)} = (${value(node.value)})[0];`;
    case "storeFirst":
      return `storeFirst(${pointer("Real", node.address)}, ${value(node.value)}, ${value(node.count)});`;
    case "copy":
      return `__builtin_memmove((void *)${value(node.target)}, (void *)${value(node.source)}, ${value(node.bytes)});`;
    case "clear":
      return `__builtin_memset((void *)${value(node.target)}, 0, ${value(node.bytes)});`;
    case "prefetch":
      return `__builtin_prefetch(${pointer("void", node.address)}, 0, 2);`;
    case "when":
      return `if (${value(node.test)}) ${block(node.body)} else ${block(node.otherwise)}`;
    case "while":
      return `while (${value(node.test)}) ${block(node.body)}`;
  }
}

/** A library that exports `task`. */
export function render({ vectors, variables, body }: Program): string {
  const locals = variables.map((type, index) => `${type === "int" ? "Int" : "V"} x${index};`).slice(2);
  return `${prelude(vectors)}
void task(Int x0, Int x1, const Int *restrict args, const double *restrict parameters) {
${locals.join(" ")}
${block(body)}
}
`;
}
