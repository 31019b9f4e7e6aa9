import { LONGEST_NUMBER, roundedString, writeExact, writeRounded, writeWhole } from "./spell-number.js";
import { utf8 } from "./views.js";

const CHUNK = 1 << 18;
const ZERO = 48;

/** Builds text as bytes. Joining strings is several times slower for millions of numbers. */
export class TextWriter {
  private buffer = new Uint8Array(2 * CHUNK);
  private length = 0;

  /** Whether it is time to `flush`. */
  get full(): boolean {
    return this.length >= CHUNK;
  }

  flush(): Uint8Array {
    const chunk = this.buffer.slice(0, this.length);
    this.length = 0;
    return chunk;
  }

  byte(value: number): void {
    this.reserve(1);
    this.buffer[this.length++] = value;
  }

  bytes(source: Uint8Array, start = 0, end = source.length): void {
    this.reserve(end - start);
    const { buffer } = this;
    if (end - start > 48) buffer.set(source.subarray(start, end), this.length);
    else for (let from = start, to = this.length; from < end; ) buffer[to++] = source[from++];
    this.length += end - start;
  }

  /** As UTF-8. */
  text(text: string): void {
    this.reserve(text.length);
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > 127) {
        this.bytes(utf8(text));
        return;
      }
      this.buffer[this.length + at] = code;
    }
    this.length += text.length;
  }

  /** Rounded to some significant digits, though never left of the decimal mark. Up to 15 digits are fast. */
  number(value: number, digits: number, mark = "."): void {
    // Most cells of a table of outliers.
    if (value === 0) {
      this.byte(ZERO);
      return;
    }
    this.reserve(LONGEST_NUMBER);
    const end = writeRounded(this.buffer, this.length, value, digits, mark.charCodeAt(0));
    if (end >= 0) this.length = end;
    else this.text(roundedString(value, digits, mark));
  }

  /** With the fewest digits that read back as the same float64. */
  exact(value: number): void {
    this.reserve(LONGEST_NUMBER);
    const end = writeExact(this.buffer, this.length, value);
    if (end >= 0) this.length = end;
    else this.text(String(value));
  }

  /** A whole number from 0 to 2³¹ − 1. */
  index(value: number): void {
    this.reserve(LONGEST_NUMBER);
    this.length = writeWhole(this.buffer, this.length, value);
  }

  private reserve(extra: number): void {
    if (this.length + extra > this.buffer.length) this.grow(extra);
  }

  private grow(extra: number): void {
    const larger = new Uint8Array(2 * (this.length + extra));
    larger.set(this.buffer.subarray(0, this.length));
    this.buffer = larger;
  }
}
