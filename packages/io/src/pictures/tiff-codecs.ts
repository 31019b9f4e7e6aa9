import { InputError } from "@lowrank/core";
import { inflate } from "../bytes/inflate.js";
import { corrupt } from "../faults.js";

// Sections 9, 13 and 14 of the TIFF 6.0 specification, and Adobe's Technical Note 3 for floating point.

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
  const [CLEAR, END, FIRST] = [256, 257, 258];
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

export function decompress(packed: Uint8Array, compression: number, size: number): Uint8Array | Promise<Uint8Array> {
  if (compression === 1) return packed.slice(0, size);
  if (compression === 5) return unpackLzw(packed, size);
  if (compression === 32773) return unpackBits(packed, size);
  if (compression === 8 || compression === 32946) return inflate(packed, "zlib");
  throw new InputError(`its TIFF compression, ${compression}, is not supported; save it with LZW, deflate or none`);
}

/** Adds to each element of a row the one a pixel before it. The elements are little-endian, of `size` bytes. */
export function undoDifferences(row: Uint8Array, size: number, samples: number): void {
  const pixel = size * samples;
  for (let at = pixel, carry = 0; at < row.length; at++) {
    carry = row[at] + row[at - pixel] + (at % size === 0 ? 0 : carry >> 8);
    row[at] = carry;
  }
}

/** The row holds differences of bytes: first the highest byte of every element, then the next, and so on. */
export function undoFloatDifferences(row: Uint8Array, size: number, samples: number): void {
  undoDifferences(row, 1, samples);
  const count = row.length / size;
  const planes = row.slice();
  for (let at = 0; at < row.length; at++) row[at] = planes[(size - 1 - (at % size)) * count + Math.floor(at / size)];
}
