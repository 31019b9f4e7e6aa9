import { FILLED, REPLACED, type SamplePayload } from "../src/payload.js";
import { decodeBytes } from "./dom.js";

const decodeFloats = (text: string): Float32Array => new Float32Array(decodeBytes(text).buffer);

/** Embedded cells, with a value for each in each array. */
export interface Sample {
  readonly status: Uint8Array;
  readonly input: Float32Array;
  readonly cleaned: Float32Array;
  readonly bounds?: readonly [lower: Float32Array, upper: Float32Array];
}

export function decodeSample(payload: SamplePayload): Sample {
  const [status, cleaned] = [decodeBytes(payload.status), decodeFloats(payload.cleaned)];
  const [input, observed, pairs] = [
    cleaned.slice(),
    decodeFloats(payload.observed),
    decodeFloats(payload.bounds ?? ""),
  ];
  const bounds = payload.bounds === undefined ? undefined : ([cleaned.slice(), cleaned.slice()] as const);
  for (let cell = 0, replaced = 0, pair = 0; cell < status.length; cell++) {
    if (status[cell] !== FILLED && status[cell] !== REPLACED) continue;
    input[cell] = status[cell] === FILLED ? Number.NaN : observed[replaced++];
    for (const bound of bounds ?? []) bound[cell] = pairs[pair++];
  }
  return { status, input, cleaned, bounds };
}
