import { loop } from "@lowrank/core/loops";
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

export const isAscii = loop((bytes: Uint8Array): boolean => {
  let all = 0;
  for (let at = 0; at < bytes.length; at++) all |= bytes[at];
  return all < 128;
});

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
