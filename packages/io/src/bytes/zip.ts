import { InputError } from "@lowrank/core";
import { corrupt, quote, take, truncated } from "../faults.js";
import { checkBytes, checkExpansion } from "../limits.js";
import { crc32 } from "./crc32.js";
import { join, totalLength, utf8, viewOf } from "./views.js";

// The layout is that of PKWARE's APPNOTE. Libraries copy stored members and skip checksums; arrays can afford neither.
const LOCAL = 0x04034b50;
const CENTRAL = 0x02014b50;
const END = 0x06054b50;
const END_64 = 0x06064b50;
const UNKNOWN = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;

/** A member as an archive holds it. */
export interface ZipEntry {
  readonly name: string;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packed: readonly Uint8Array[];
}

export interface ZipMember {
  readonly name: string;
  /** Once decompressed. */
  readonly size: number;
  readonly read: () => Promise<Uint8Array>;
  /** The first bytes only, which is cheap. */
  readonly peek: () => Promise<Uint8Array>;
  /** For another archive: as it is, or with new content that is packed as the old was. */
  readonly copy: (content?: readonly Uint8Array[]) => Promise<ZipEntry>;
}

export function readZip(bytes: Uint8Array): ZipMember[] {
  const view = viewOf(bytes);
  let end = bytes.length - 22;
  const earliest = Math.max(0, end - 0xffff);
  while (end >= earliest && view.getUint32(end, true) !== END) end--;
  if (end < earliest) throw truncated("the list of contents at its end is missing");
  const isZip64 = end >= 76 && view.getUint32(end - 76, true) === END_64;
  const count = isZip64 ? Number(view.getBigUint64(end - 44, true)) : view.getUint16(end + 10, true);
  let at = isZip64 ? Number(view.getBigUint64(end - 28, true)) : view.getUint32(end + 16, true);

  const members: ZipMember[] = [];
  while (members.length < count) {
    const entry = viewOf(take(bytes, at, 46, "the list of contents"));
    if (entry.getUint32(0, true) !== CENTRAL) throw corrupt(`its list of contents breaks off at byte ${at}`);
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((field) => entry.getUint16(field, true));
    const name = new TextDecoder().decode(take(bytes, at + 46, nameLength, "a member's name"));
    const extra = viewOf(take(bytes, at + 46 + nameLength, extraLength, "the list of contents"));
    members.push(member(bytes, name, entry, extra));
    at += 46 + nameLength + extraLength + commentLength;
  }
  return members;
}

/** Sizes and offsets that overflow 32 bits stand in the extra field with tag 1, in order. */
function widen(fields: number[], extra: DataView): number[] {
  let at = 0;
  while (at + 4 <= extra.byteLength && extra.getUint16(at, true) !== 1) at += 4 + extra.getUint16(at + 2, true);
  return fields.map((field) => {
    if (field !== UNKNOWN || at + 12 > extra.byteLength) return field;
    at += 8;
    return Number(extra.getBigUint64(at - 4, true));
  });
}

function member(bytes: Uint8Array, name: string, entry: DataView, extra: DataView): ZipMember {
  const [size, packedSize, offset] = widen(
    [24, 20, 42].map((field) => entry.getUint32(field, true)),
    extra,
  );
  const method = entry.getUint16(10, true);
  const packed = (): Uint8Array => {
    if (entry.getUint16(8, true) & 1) throw new InputError("it is encrypted; save it without a password");
    if (method !== STORED && method !== DEFLATED) {
      throw new InputError(`${quote(name)} uses zip method ${method}, which is not supported; save it with deflate`);
    }
    const local = viewOf(take(bytes, offset, 30, quote(name)));
    return take(bytes, offset + 30 + local.getUint16(26, true) + local.getUint16(28, true), packedSize, quote(name));
  };
  return {
    name,
    size,
    async read() {
      checkExpansion(size, packedSize);
      let content = packed();
      if (method === DEFLATED) content = await (await import("./inflate.js")).inflate(content, "raw", size);
      if (crc32([content]) !== entry.getUint32(16, true)) throw corrupt(`${quote(name)} fails its checksum`);
      return content;
    },
    async peek() {
      return method === STORED ? packed() : (await import("./inflate.js")).inflateStart(packed(), "raw");
    },
    async copy(content) {
      if (!content) return { name, method, size, checksum: entry.getUint32(16, true), packed: [packed()] };
      const plain = storedEntry(name, content);
      if (method === STORED) return plain;
      return { ...plain, method, packed: [(await import("fflate")).deflateSync(join(content), { level: 3 })] };
    },
  };
}

export function storedEntry(name: string, chunks: readonly Uint8Array[]): ZipEntry {
  return { name, method: STORED, checksum: crc32(chunks), size: totalLength(chunks), packed: chunks };
}

/** An archive with a fixed date, so that the same content gives the same bytes. */
export function writeZip(members: readonly ZipEntry[]): Uint8Array[] {
  const body: Uint8Array[] = [];
  const directory: Uint8Array[] = [];
  let offset = 0;
  for (const { name, method, checksum, size, packed } of members) {
    const nameBytes = utf8(name);
    const packedSize = totalLength(packed);
    checkBytes(size);
    const local = new Uint8Array(30);
    const fields = viewOf(local);
    fields.setUint32(0, LOCAL, true);
    fields.setUint16(4, 20, true); // version 2.0
    fields.setUint16(6, 0x800, true); // names are UTF-8
    fields.setUint16(8, method, true);
    fields.setUint16(12, 0x21, true); // 1 January 1980
    fields.setUint32(14, checksum, true);
    fields.setUint32(18, packedSize, true);
    fields.setUint32(22, size, true);
    fields.setUint16(26, nameBytes.length, true);
    body.push(local, nameBytes, ...packed);

    const central = new Uint8Array(46);
    viewOf(central).setUint32(0, CENTRAL, true);
    viewOf(central).setUint16(4, 20, true);
    central.set(local.subarray(4), 6);
    viewOf(central).setUint32(42, offset, true);
    directory.push(central, nameBytes);
    offset += local.length + nameBytes.length + packedSize;
    checkBytes(offset);
  }
  const end = new Uint8Array(22);
  const fields = viewOf(end);
  fields.setUint32(0, END, true);
  fields.setUint16(8, members.length, true);
  fields.setUint16(10, members.length, true);
  fields.setUint32(12, totalLength(directory), true);
  fields.setUint32(16, offset, true);
  return [...body, ...directory, end];
}
