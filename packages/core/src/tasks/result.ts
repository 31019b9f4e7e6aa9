import type { Shape } from "../arrays/types.js";
import { anomaliesOf, cleanedValues, sparseValues, type Verdict } from "../auto/verdict.js";
import type { CleanResult } from "./types.js";

/** Defines properties that are computed when first read, so that outputs nobody asks for take no memory. */
export function withLazy<Base extends object, Lazy extends Record<string, () => unknown>>(
  base: Base,
  lazy: Lazy,
): Base & { readonly [Name in keyof Lazy]: ReturnType<Lazy[Name]> } {
  for (const [name, compute] of Object.entries(lazy)) {
    let held: unknown;
    const get = (): unknown => {
      held ??= compute();
      return held;
    };
    Object.defineProperty(base, name, { get, enumerable: true });
  }
  return base as Base & { readonly [Name in keyof Lazy]: ReturnType<Lazy[Name]> };
}

export function resultOf(
  verdict: Verdict,
  shape: Shape,
  isBinary: boolean,
  rest: Pick<CleanResult, "model" | "summary" | "history">,
): CleanResult {
  return withLazy(
    { lowrank: { data: verdict.expected, shape }, ...rest },
    {
      cleaned: () => ({ data: cleanedValues(verdict, isBinary), shape }),
      sparse: () => ({ data: sparseValues(verdict), shape }),
      anomalies: () => anomaliesOf(verdict),
    },
  );
}
