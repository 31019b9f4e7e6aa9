/** Markup that is safe to insert as it is. */
export class Html {
  constructor(readonly text: string) {}
}

type Part = Html | string | number | false | undefined | readonly Part[];

function render(part: Part): string {
  if (part instanceof Html) return part.text;
  if (Array.isArray(part)) return part.map(render).join("");
  if (part === false || part === undefined) return "";
  return String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template in which every string is escaped, so that users' labels stay text. */
export function html(strings: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(strings.reduce((text, string, n) => text + render(parts[n - 1]) + string));
}

/** At most `length` characters on one line, so that no text can swell the page. */
export function shorten(text: string, length = 48): string {
  return (text.length > length ? `${text.slice(0, length - 1)}…` : text).replace(/[^ -~\u00a0-\uffff]/g, " ");
}

/** Intl would take longer to load than the rest of the report takes to write. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${grouped(count)} ${count === 1 ? noun : plural}`;

export function rounded(value: number, digits = 3): string {
  const short = Number(value.toPrecision(digits));
  return short !== 0 && (Math.abs(short) < 1e-4 || Math.abs(short) >= 1e9) ? short.toExponential() : String(short);
}

export function base64(values: ArrayBufferView): string {
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  const { Buffer } = globalThis as { Buffer?: { from(bytes: Uint8Array): { toString(code: "base64"): string } } };
  if (Buffer) return Buffer.from(bytes).toString("base64");
  let binary = "";
  for (let start = 0; start < bytes.length; start += 8192) {
    binary += String.fromCharCode(...bytes.subarray(start, start + 8192));
  }
  return btoa(binary);
}
