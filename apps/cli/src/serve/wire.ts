// Messages on standard input and output. Each is four bytes with the length of a JSON text, that text, and then the
// bytes of each array in it. In the text an array stands as { "$array": its type, "size": its bytes }.
import { readSync } from "node:fs";

const TYPES = { uint8: Uint8Array, int32: Int32Array, float32: Float32Array, float64: Float64Array };
/** One read or write takes less than 2 GB. */
const PIECE = 2 ** 30;

/** Waits for so many bytes. Undefined if the input ends first. */
function readBytes(size: number): Uint8Array<ArrayBuffer> | undefined {
  const bytes = new Uint8Array(size);
  for (let at = 0, count = 0; at < size; at += count) {
    count = readSync(0, bytes, at, Math.min(PIECE, size - at), null);
    if (count === 0) return undefined;
  }
  return bytes;
}

/** The next message, or undefined once the other side has gone. */
export function receive<Message>(): Message | undefined {
  const length = readBytes(4);
  const text = length && readBytes(new DataView(length.buffer).getUint32(0, true));
  if (!text) return undefined;
  // Each array is read as the parser meets it. Their keys are no whole numbers, so that is in the order of the text.
  return JSON.parse(new TextDecoder().decode(text), (_, value) => {
    if (typeof value?.$array !== "string") return value;
    const bytes = readBytes(value.size) ?? process.exit(0);
    return new TYPES[value.$array as keyof typeof TYPES](bytes.buffer);
  });
}

export async function send(message: object): Promise<void> {
  const pieces: Uint8Array[] = [];
  const text = JSON.stringify(message, (_, value) => {
    if (!ArrayBuffer.isView(value)) return value;
    const { buffer, byteOffset, byteLength: size } = value;
    for (let at = 0; at < size; at += PIECE)
      pieces.push(new Uint8Array(buffer, byteOffset + at, Math.min(PIECE, size - at)));
    return { $array: value.constructor.name.replace("Array", "").toLowerCase(), size };
  });
  const head = Buffer.from(`....${text}`);
  head.writeUInt32LE(head.length - 4);
  await Promise.all([head, ...pieces].map((piece) => new Promise((resolve) => process.stdout.write(piece, resolve))));
}
