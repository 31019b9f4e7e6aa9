import { InputError } from "@lowrank/core";
import { hasSignature, isAscii, latin1, utf8 } from "../../bytes/views.js";
import type { Chunks } from "../../dataset.js";
import { quote, truncated } from "../../faults.js";

/**
 * Text as bytes in which separators, quotes and digits are ASCII. Only UTF-16 has to be converted for that. Any other
 * file is copied back byte for byte, so a wrong guess at its code page cannot harm it.
 */
export interface Text {
  readonly encoding: string;
  readonly guessed: boolean;
  /** Without the byte-order mark. */
  readonly bytes: Uint8Array;
  readonly decode: (bytes: Uint8Array) => string;
  readonly encode: (text: string) => Uint8Array;
  /** Turns edited bytes into a file like the one that was read. */
  readonly restore: (chunks: Chunks) => Chunks;
}

const PIECE = 1 << 20;
const utf8Decoder = new TextDecoder();

export function utf8Text(bytes: Uint8Array, mark: Uint8Array = new Uint8Array()): Text {
  return {
    encoding: "utf-8",
    guessed: false,
    bytes,
    decode: (field) => utf8Decoder.decode(field),
    encode: utf8,
    *restore(chunks) {
      yield mark;
      yield* chunks;
    },
  };
}

function utf16Text(file: Uint8Array, littleEndian: boolean): Text {
  if (file.length % 2) throw truncated("it ends in the middle of a character");
  const encoding = littleEndian ? "utf-16le" : "utf-16be";
  const mark = file.subarray(0, file[0] + file[1] === 0xff + 0xfe ? 2 : 0);
  return {
    ...utf8Text(utf8(new TextDecoder(encoding).decode(file))),
    encoding,
    *restore(chunks) {
      yield mark;
      const decoder = new TextDecoder();
      for (const chunk of chunks) {
        const text = decoder.decode(chunk, { stream: true });
        const units = new DataView(new ArrayBuffer(2 * text.length));
        for (let at = 0; at < text.length; at++) units.setUint16(2 * at, text.charCodeAt(at), littleEndian);
        yield new Uint8Array(units.buffer);
      }
    },
  };
}

/** The encoding's own name, if this platform can decode it. */
function knownEncoding(label: string): string | undefined {
  const aliases: Record<string, string> = { cp932: "shift_jis", cp936: "gbk", cp949: "euc-kr", cp950: "big5" };
  try {
    return new TextDecoder(aliases[label.toLowerCase()] ?? label).encoding;
  } catch {
    return undefined;
  }
}

function codePageText(bytes: Uint8Array, encoding: string, guessed: boolean): Text {
  const decoder = new TextDecoder(encoding);
  // Without `stream`, some versions of Node decode windows-1252 as Latin-1 and lose the euro sign.
  const decodePage = (field: Uint8Array): string => decoder.decode(field, { stream: true }) + decoder.decode();
  // Files that were pasted together hold UTF-8 beside the code page.
  const mend = (run: string): string => {
    const raw = Uint8Array.from(run, (byte) => byte.charCodeAt(0));
    const text = utf8Decoder.decode(raw);
    return text.includes("\ufffd") ? decodePage(raw) : text;
  };
  const mayBeMixed = guessed && encoding === "windows-1252";
  const decode = (field: Uint8Array): string =>
    mayBeMixed ? latin1(field).replace(/[\x80-\xff]+/g, mend) : decodePage(field);
  // The platform has no encoders, but only a few characters are ever needed: month names and units.
  const known = new Map<string, number[]>();
  const search = (character: string): number[] => {
    for (let code = 0; code <= 0xffff; code = code === 0xff ? 0x8140 : code + 1) {
      const candidate = code > 0xff ? [code >> 8, code & 0xff] : [code];
      if (decodePage(Uint8Array.from(candidate)) === character) return candidate;
    }
    return [...utf8(character)];
  };
  const encodeCharacter = (character: string): number[] => {
    const encoded = known.get(character) ?? search(character);
    known.set(character, encoded);
    return encoded;
  };
  const encode = (text: string): Uint8Array => Uint8Array.from([...text].flatMap(encodeCharacter));
  return { ...utf8Text(bytes), encoding, guessed, decode, encode };
}

function isUtf8(bytes: Uint8Array): boolean {
  if (isAscii(bytes)) return true;
  const decoder = new TextDecoder("utf-8", { fatal: true });
  try {
    for (let at = 0; at < bytes.length; at += PIECE) decoder.decode(bytes.subarray(at, at + PIECE), { stream: true });
    return true;
  } catch {
    return false;
  }
}

async function guessCodePage(bytes: Uint8Array): Promise<string> {
  // Digits would drown the statistics, so only the stretches with other letters are sampled.
  const sample: number[] = [];
  let [foreign, inRuns] = [0, 0];
  for (let at = 0; at < bytes.length && sample.length < 20_000; at++) {
    if (bytes[at] < 128) continue;
    for (; at < bytes.length && bytes[at] >= 64 && sample.length < 20_000; at++) {
      sample.push(bytes[at]);
      if (bytes[at] >= 128) foreign++;
      if (bytes[at] >= 128 && bytes[at + 1] >= 128 && bytes[at + 2] >= 128) inRuns++;
    }
    sample.push(32);
  }
  // Western languages have an accent here and there; other scripts have whole words of high bytes.
  if (inRuns < 0.1 * foreign) return "windows-1252";
  const { analyse } = await import("chardet");
  const names = analyse(Uint8Array.from(sample)).map(({ name }) => knownEncoding(name));
  return names.find((name) => name && !name.startsWith("utf")) ?? "windows-1252";
}

/** UTF-16 without a mark shows as a zero in every other byte. */
function utf16Order(file: Uint8Array): "le" | "be" | undefined {
  if (hasSignature(file, "\xff\xfe")) return "le";
  if (hasSignature(file, "\xfe\xff")) return "be";
  const start = file.subarray(0, 2000);
  const [even, odd] = [0, 1].map((side) => start.filter((byte, at) => byte === 0 && at % 2 === side).length);
  if (Math.max(even, odd) < start.length / 4 || Math.min(even, odd) > start.length / 50) return undefined;
  return odd > even ? "le" : "be";
}

export async function readText(file: Uint8Array, label?: string): Promise<Text> {
  const asked = label === undefined ? undefined : knownEncoding(label);
  if (label !== undefined && !asked) {
    throw new InputError(`the encoding ${quote(label)} is unknown; give --encoding a name such as windows-1252`);
  }
  if (hasSignature(file, "\xff\xfe\0\0") || hasSignature(file, "\0\0\xfe\xff")) {
    throw new InputError("it is in UTF-32, which is not supported; save it as UTF-8");
  }
  const order = utf16Order(file) ?? (asked?.startsWith("utf-16") ? asked.slice(-2) : undefined);
  const marked = hasSignature(file, "\xef\xbb\xbf");
  let text: Text;
  if (order) text = utf16Text(file, order === "le");
  else if (marked) text = utf8Text(file.subarray(3), file.subarray(0, 3));
  else if (asked ? asked === "utf-8" : isUtf8(file)) text = utf8Text(file);
  else text = codePageText(file, asked ?? (await guessCodePage(file)), !asked);

  const start = text.bytes.subarray(0, 4096);
  if (start.filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length > Math.max(2, start.length / 25)) {
    throw new InputError("it is neither text nor of a supported format; save it as CSV or .npy");
  }
  return text;
}
