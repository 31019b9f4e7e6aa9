import { POWERS } from "./scan-number.js";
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

  /** Rounded to some significant digits, though never left of the decimal mark. Up to 9 digits are fast. */
  number(value: number, digits: number, mark = "."): void {
    let size = Math.abs(value);
    if (size !== 0 && !(size >= 1e-5 && size < 1e9 && digits <= 9)) {
      const rounded = size >= POWERS[digits] && size < 1e15 ? Math.round(value) : Number(value.toPrecision(digits));
      this.text(String(rounded).replace(".", mark));
      return;
    }
    let decimals = 0;
    if (!Number.isInteger(size)) {
      while (size * POWERS[decimals] < POWERS[digits - 1]) decimals++;
      size = Math.round(size * POWERS[decimals]);
    }
    let whole = size | 0;
    for (; decimals > 0 && whole % 10 === 0; decimals--) whole = (whole / 10) | 0;

    let count = decimals + 1;
    while (whole >= POWERS[count]) count++;
    this.reserve(count + 2);
    const { buffer } = this;
    if (value < 0) buffer[this.length++] = 45;
    this.length += count + (decimals > 0 ? 1 : 0);
    for (let at = this.length, written = 1; written <= count; written++) {
      const rest = (whole / 10) | 0;
      buffer[--at] = ZERO + whole - rest * 10;
      whole = rest;
      if (written === decimals) buffer[--at] = mark.charCodeAt(0);
    }
  }

  private reserve(extra: number): void {
    if (this.length + extra <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + extra));
    larger.set(this.buffer.subarray(0, this.length));
    this.buffer = larger;
  }
}
