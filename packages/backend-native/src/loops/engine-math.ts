// C's logarithms differ from the engine's in their last bits. So loops call the engine's own, which Node exports.
import type { Koffi } from "../compiler.js";

export const ENGINE_MATH = ["log", "log1p", "log2", "exp", "expm1", "cos", "pow"] as const;
export type EngineFunction = (typeof ENGINE_MATH)[number];

const PROBES = 2000;

/** `v8::base::ieee754::NAME`, as the C++ compilers of Linux and macOS spell it. */
const symbolOf = (name: EngineFunction): string =>
  `_ZN2v84base7ieee754${name.length}${name}Ed${name === "pow" ? "d" : ""}`;

/** 0 for a function that this Node does not export. */
export function engineAddresses(koffi: Koffi): number[] {
  const node = koffi.load(null);
  return ENGINE_MATH.map((name) => {
    try {
      return Number(koffi.address(node.symbol(symbolOf(name))));
    } catch {
      return 0;
    }
  });
}

const verdicts = new Map<EngineFunction, boolean>();

/** Whether the exported function is the one behind `Math`. Some releases of the engine use another. */
export function agreesWithMath(koffi: Koffi, name: EngineFunction): boolean {
  if (!verdicts.has(name) && engineAddresses(koffi)[ENGINE_MATH.indexOf(name)]) {
    const exported = koffi
      .load(null)
      .func(symbolOf(name), "double", name === "pow" ? ["double", "double"] : ["double"]);
    const probes = Array.from({ length: PROBES }, (_, n) => (name === "pow" ? [n / 997, n / 89] : [n / 89]));
    verdicts.set(
      name,
      probes.every((args) => exported(...args) === Math[name](...(args as [number, number]))),
    );
  }
  return verdicts.get(name) ?? false;
}
