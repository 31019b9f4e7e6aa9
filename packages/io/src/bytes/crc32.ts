import { loop } from "@lowrank/core/loops";

let tables: Int32Array | undefined;

/** Four tables, so that a step takes four bytes. */
function makeTables(): Int32Array {
  const table = new Int32Array(1024);
  for (let byte = 0; byte < 256; byte++) {
    let value = byte;
    for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
    table[byte] = value;
  }
  for (let at = 256; at < 1024; at++) table[at] = table[table[at - 256] & 255] ^ (table[at - 256] >>> 8);
  return table;
}

/** The checksum of zip and gzip. */
export function crc32(chunks: readonly Uint8Array[]): number {
  tables ??= makeTables();
  let sum = -1;
  for (const bytes of chunks) sum = continued(sum, bytes, tables);
  return ~sum >>> 0;
}

const continued = loop((before: number, bytes: Uint8Array, table: Int32Array): number => {
  let sum = before;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    sum =
      table[768 + ((sum ^ bytes[at]) & 255)] ^
      table[512 + (((sum >>> 8) ^ bytes[at + 1]) & 255)] ^
      table[256 + (((sum >>> 16) ^ bytes[at + 2]) & 255)] ^
      table[(sum >>> 24) ^ bytes[at + 3]];
  }
  for (; at < bytes.length; at++) sum = table[(sum ^ bytes[at]) & 255] ^ (sum >>> 8);
  return sum;
});
