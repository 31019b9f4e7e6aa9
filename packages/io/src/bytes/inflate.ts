import { Gunzip, Inflate, Unzlib } from "fflate";
import { corrupt, decoding } from "../faults.js";
import { checkExpansion, MOST_DEFLATE_RATIO } from "../limits.js";
import { crc32 } from "./crc32.js";
import { join, viewOf } from "./views.js";

const STREAMS = { raw: Inflate, zlib: Unzlib, gzip: Gunzip };
type Wrapping = keyof typeof STREAMS;
/** A piece expands to at most 16 MB, so the limits are checked often enough. */
const PIECE = 1 << 14;

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let at = 0; at < bytes.length; low %= 65521, high %= 65521) {
    for (const end = Math.min(bytes.length, at + 2048); at < end; at++) {
      low += bytes[at];
      high += low;
    }
  }
  return high * 65536 + low;
}

/** Decompresses within the limits, and checks the checksum. `size` is what the file says to expect. */
export function inflate(packed: Uint8Array, wrapping: Wrapping, size?: number): Promise<Uint8Array> {
  return decoding("compressed", () => {
    const chunks: Uint8Array[] = [];
    let whole: Uint8Array | undefined;
    let length = 0;
    let lastMember = 0;
    const stream = new STREAMS[wrapping]((chunk: Uint8Array) => {
      if (size === undefined) chunks.push(chunk);
      else if (length + chunk.length > size) throw corrupt("its compressed data is longer than it claims");
      else {
        whole ??= new Uint8Array(size);
        whole.set(chunk, length);
      }
      length += chunk.length;
    });
    if (stream instanceof Gunzip) {
      stream.onmember = () => {
        lastMember = length;
      };
    }
    if (size !== undefined && size > MOST_DEFLATE_RATIO * packed.length)
      throw corrupt("its compressed data claims an impossible size");
    for (let at = PIECE; at - PIECE < packed.length; at += PIECE) {
      stream.push(packed.subarray(at - PIECE, at), at >= packed.length);
      if (length > 1 << 25) checkExpansion(Math.round(length * Math.max(1, packed.length / at)), packed.length);
    }

    const content = whole?.subarray(0, length) ?? join(chunks);
    const intact =
      wrapping === "raw" ||
      (wrapping === "zlib"
        ? viewOf(packed).getUint32(packed.length - 4) === adler32(content)
        : viewOf(packed).getUint32(packed.length - 8, true) === crc32([content.subarray(lastMember)]));
    if (!intact) throw corrupt("its compressed data is truncated or fails its checksum");
    return content;
  });
}

/** Enough of the content to hold a header. */
export function inflateStart(packed: Uint8Array, wrapping: Wrapping): Promise<Uint8Array> {
  return decoding("compressed", () => {
    const chunks: Uint8Array[] = [];
    const stream = new STREAMS[wrapping]((chunk: Uint8Array) => void chunks.push(chunk));
    // A stored block, of up to 64 kB, appears only once it is whole.
    for (let at = 0; at < packed.length && join(chunks).length < 1024; at += 1024) {
      stream.push(packed.subarray(at, at + 1024), at + 1024 >= packed.length);
    }
    return join(chunks);
  });
}
