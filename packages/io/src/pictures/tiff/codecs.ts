import { InputError } from "@lowrank/core";
import { zlibSync } from "fflate";
import { inflate } from "../../bytes/inflate.js";
import { corrupt, decoding } from "../../faults.js";

// Sections 9, 13 and 14 of the TIFF 6.0 specification, and Adobe's Technical Note 3 for floating point.

const [CLEAR, END, FIRST] = [256, 257, 258];
/** The table of LZW is started afresh once it has this many codes. */
const MOST_CODES = 4094;

function unpackBits(packed: Uint8Array, size: number): Uint8Array {
  const out = new Uint8Array(size);
  let length = 0;
  for (let at = 0; at < packed.length && length < size; ) {
    const code = packed[at++];
    if (code < 128) for (let left = code + 1; left > 0 && at < packed.length; left--) out[length++] = packed[at++];
    else if (code > 128) {
      out.fill(packed[at++], length, length + 257 - code);
      length += 257 - code;
    }
  }
  return out.subarray(0, length);
}

function unpackLzw(packed: Uint8Array, size: number): Uint8Array {
  const out = new Uint8Array(size);
  // Each code stands for a stretch of earlier output: what one code wrote, and the byte after it.
  const starts = new Uint32Array(4097);
  let [length, next] = [0, FIRST];
  for (let bit = 0; length < size; ) {
    const width = Math.min(12, 32 - Math.clz32(next));
    if (bit + width > 8 * packed.length) break;
    const window = (packed[bit >>> 3] << 16) | (packed[(bit >>> 3) + 1] << 8) | packed[(bit >>> 3) + 2];
    const code = (window >> (24 - width - (bit & 7))) & ((1 << width) - 1);
    bit += width;
    if (code === END) break;
    if (code === CLEAR) next = FIRST;
    else {
      if (code >= next || next > 4096) throw corrupt("its LZW data has an unknown code");
      starts[next++] = length;
      if (code < CLEAR) out[length++] = code;
      else for (let from = starts[code], last = starts[code + 1]; from <= last; ) out[length++] = out[from++];
    }
  }
  return out.subarray(0, length);
}

/** Each row is packed by itself. */
function packBits(content: Uint8Array, rowLength: number): Uint8Array {
  const out = new Uint8Array(2 * content.length);
  let length = 0;
  for (let at = 0; at < content.length; ) {
    const end = Math.min(at + 128, at - (at % rowLength) + rowLength);
    const startsRun = (from: number): boolean =>
      from + 2 < end && content[from] === content[from + 1] && content[from] === content[from + 2];
    let to = at + 1;
    if (startsRun(at)) {
      while (to < end && content[to] === content[at]) to++;
      out.set([257 - (to - at), content[at]], length);
      length += 2;
    } else {
      while (to < end && !startsRun(to)) to++;
      out[length] = to - at - 1;
      out.set(content.subarray(at, to), length + 1);
      length += 1 + to - at;
    }
    at = to;
  }
  return out.slice(0, length);
}

function packLzw(content: Uint8Array): Uint8Array {
  const out = new Uint8Array(2 * content.length + 8);
  const codes = new Map<number, number>();
  let [bit, next, code] = [0, FIRST, content[0]];
  const put = (value: number): void => {
    const width = 32 - Math.clz32(next);
    const window = value << (24 - width - (bit & 7));
    for (let byte = 0; byte < 3; byte++) out[(bit >>> 3) + byte] |= window >> (16 - 8 * byte);
    bit += width;
  };
  put(CLEAR);
  for (let at = 1; at <= content.length; at++) {
    const key = at < content.length ? (code << 8) | content[at] : -1;
    const longer = codes.get(key);
    if (longer !== undefined) {
      code = longer;
      continue;
    }
    put(code);
    codes.set(key, next++);
    code = content[at];
    if (next < MOST_CODES) continue;
    put(CLEAR);
    codes.clear();
    next = FIRST;
  }
  put(END);
  return out.slice(0, Math.ceil(bit / 8));
}

interface Codec {
  /** `size` is how many bytes are needed. */
  readonly decode: (packed: Uint8Array, size: number) => Uint8Array | Promise<Uint8Array>;
  readonly encode: (content: Uint8Array, rowLength: number) => Uint8Array | Promise<Uint8Array>;
}

/** Zarr's library has this codec already, in both directions. */
async function zstd(): Promise<Record<"decode" | "encode", (bytes: Uint8Array) => Promise<Uint8Array>>> {
  const codec = await (await import("zarrita")).registry.get("zstd")?.();
  return codec?.fromConfig({ level: 3 }, undefined as never) as never;
}

const DEFLATE: Codec = {
  decode: (packed) => inflate(packed, "zlib"),
  encode: (content) => zlibSync(content, { level: 4 }),
};
const CODECS = new Map<number, Codec>([
  [1, { decode: (packed, size) => packed.slice(0, size), encode: (content) => content }],
  [5, { decode: unpackLzw, encode: packLzw }],
  [8, DEFLATE],
  [32946, DEFLATE],
  [32773, { decode: unpackBits, encode: packBits }],
  [
    50000,
    {
      decode: (packed) => decoding("Zstandard", async () => (await zstd()).decode(packed)),
      encode: async (content) => (await zstd()).encode(content),
    },
  ],
]);

export const canCompress = (compression: number): boolean => CODECS.has(compression);

function codecOf(compression: number): Codec {
  const codec = CODECS.get(compression);
  if (codec) return codec;
  throw new InputError(
    `its TIFF compression, ${compression}, is not supported; save it with LZW, deflate, Zstandard or none`,
  );
}

export const decompress = (packed: Uint8Array, compression: number, size: number) =>
  codecOf(compression).decode(packed, size);

export const compress = (content: Uint8Array, compression: number, rowLength: number) =>
  codecOf(compression).encode(content, rowLength);

/** Adds to each element of a row the one a pixel before it, or takes that off. Elements are little-endian, of `size` bytes. */
function addPrevious(row: Uint8Array, size: number, samples: number, sign: 1 | -1): void {
  const [pixel, previous] = [size * samples, sign > 0 ? row : row.slice()];
  for (let at = pixel, carry = 0; at < row.length; at++) {
    carry = row[at] + sign * previous[at - pixel] + (at % size === 0 ? 0 : carry >> 8);
    row[at] = carry;
  }
}

/** Where a row's byte lies under predictor 3: first come the highest bytes of all elements, then the next, and so on. */
const byPlanes = (at: number, size: number, length: number): number =>
  (size - 1 - (at % size)) * (length / size) + Math.floor(at / size);

export function undoPrediction(row: Uint8Array, predictor: number, size: number, samples: number): void {
  if (predictor > 1) addPrevious(row, predictor === 3 ? 1 : size, samples, 1);
  if (predictor !== 3) return;
  const planes = row.slice();
  for (let at = 0; at < row.length; at++) row[at] = planes[byPlanes(at, size, row.length)];
}

export function predict(row: Uint8Array, predictor: number, size: number, samples: number): void {
  if (predictor === 3) for (const [at, byte] of row.slice().entries()) row[byPlanes(at, size, row.length)] = byte;
  if (predictor > 1) addPrevious(row, predictor === 3 ? 1 : size, samples, -1);
}
