import { arrayLike } from "../arrays/permute.js";
import type { Shape } from "../arrays/types.js";
import { anomaliesOf, cleanedValues, sparseValues } from "../auto/outputs.js";
import type { Verdict } from "../auto/verdict.js";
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
  const result = withLazy(
    { lowrank: { data: verdict.expected, shape }, ...rest },
    {
      cleaned: () => ({ data: cleanedValues(verdict, isBinary), shape }),
      sparse: () => ({ data: sparseValues(verdict), shape }),
      anomalies: () => anomaliesOf(verdict),
    },
  );
  let [cleaned, sparse] = [arrayLike(verdict.input.values, 0), arrayLike(verdict.expected, 0)];
  const part: CleanResult["part"] = (name, start, end) => {
    const length = Math.max(0, Math.min(end, verdict.expected.length) - start);
    if (name === "cleaned") {
      if (cleaned.length < length) cleaned = arrayLike(cleaned, length);
      return cleanedValues(verdict, isBinary, cleaned.subarray(0, length), start);
    }
    if (sparse.length < length) sparse = arrayLike(sparse, length);
    return sparseValues(verdict, sparse.subarray(0, length).fill(0), start);
  };
  // Not enumerable, as a function would keep the result from being posted between threads.
  return Object.defineProperty(result, "part", { value: part }) as CleanResult;
}
