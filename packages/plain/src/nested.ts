import { InputError, type NdArray, type NumericArray, type Shape, sizeOf } from "@lowrank/core";

/** Arrays of arrays, to any depth. `null`, `undefined` and NaN are holes. */
export type Nested = ArrayLike<number | null | undefined> | readonly Nested[];

/** The same depth of arrays, holding numbers. A hole that stays empty is NaN. */
export type Filled<Data> =
  Data extends ArrayLike<infer Item> ? (NonNullable<Item> extends number ? number[] : Filled<Item>[]) : number;

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || ArrayBuffer.isView(value);

export function flatten(nested: Nested): NdArray {
  const shape: number[] = [];
  for (let part: unknown = nested; isList(part) && shape.length <= 12; part = part[0]) shape.push(part.length);
  const data = new Float64Array(sizeOf(shape));
  const path: number[] = [];
  const refuse = (cause: string): never => {
    throw new InputError(`data${path.map((index) => `[${index}]`).join("")} ${cause}`);
  };
  let cell = 0;
  const copy = (part: unknown): void => {
    const length = shape[path.length];
    if (length === undefined) {
      data[cell++] =
        typeof part === "number"
          ? part
          : part == null
            ? Number.NaN
            : refuse("is not a number; give a number, or null for a hole");
      return;
    }
    if (!isList(part) || part.length !== length)
      refuse(`is not an array of ${length}, as the first one is; mark holes with null`);
    for (let index = 0; index < length; index++) {
      path.push(index);
      copy((part as ArrayLike<unknown>)[index]);
      path.pop();
    }
  };
  copy(nested);
  return { data, shape };
}

export function nest(data: NumericArray, [length, ...rest]: Shape): unknown[] {
  const size = sizeOf(rest);
  if (rest.length === 0) return Array.from(data);
  return Array.from({ length }, (_, index) => nest(data.subarray(index * size, (index + 1) * size), rest));
}
