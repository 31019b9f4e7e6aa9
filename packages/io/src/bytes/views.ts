import type { Chunks } from "../dataset.js";

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function bytesOf(data: ArrayBufferView): Uint8Array {
  return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
}

export function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** One character per byte, for headers and signatures. */
export function latin1(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}

export function hasSignature(bytes: Uint8Array, signature: string, at = 0): boolean {
  return latin1(bytes.subarray(at, at + signature.length)) === signature;
}

export function totalLength(chunks: readonly Uint8Array[]): number {
  return chunks.reduce((sum, chunk) => sum + chunk.length, 0);
}

export function join(chunks: Chunks): Uint8Array {
  const list = [...chunks];
  const whole = new Uint8Array(totalLength(list));
  let at = 0;
  for (const chunk of list) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

/** Four bytes a step, but for a few at each end. */
export function isAscii(bytes: Uint8Array): boolean {
  const start = -bytes.byteOffset & 3;
  if (bytes.length < 8) return bytes.every((byte) => byte < 128);
  const words = new Int32Array(bytes.buffer, bytes.byteOffset + start, (bytes.length - start) >>> 2);
  for (let at = 0; at < words.length; at++) if (words[at] & 0x80808080) return false;
  return isAscii(bytes.subarray(0, 3)) && isAscii(bytes.subarray(-3));
}

/** Texts of one length, which are padded with zeros or spaces. */
export function paddedTexts(bytes: Uint8Array, count: number): string[] {
  const [decoder, width] = [new TextDecoder(), bytes.length / count];
  return Array.from({ length: count }, (_, at) =>
    decoder
      .decode(bytes.subarray(at * width, (at + 1) * width))
      .split("\0")[0]
      .trim(),
  );
}
