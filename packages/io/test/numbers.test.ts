import fc from "fast-check";
import { expect, test } from "vitest";
import { scanNumber } from "../src/bytes/scan-number.js";
import { TextWriter } from "../src/bytes/text-writer.js";
import { parseNumber } from "../src/tables/cells.js";
import { Moment } from "../src/tables/time/moment.js";

const scan = (text: string) => scanNumber(Buffer.from(text), 0, text.length);
const settings = { seed: 1, numRuns: 2000 };
const ordinary = fc
  .tuple(fc.integer(), fc.integer({ min: -15, max: 8 }))
  .map(([whole, power]) => (whole / 7) * 10 ** power);

test("scanning gives the same float as the language does", () => {
  const any = fc.oneof(ordinary, fc.double({ noNaN: true, noDefaultInfinity: true }));
  const property = fc.property(any, fc.integer({ min: 0, max: 22 }), (value, digits) => {
    for (const text of [String(value), value.toExponential(digits), value.toFixed(digits)])
      expect(scan(text)).toBe(Number(text));
  });
  fc.assert(property, settings);
  for (const text of ["", "-", ".", "1e", "1e+", "e5", "1.2.3", "1 2", "0x10", "2024-01"]) expect(scan(text)).toBeNaN();
});

test("writing rounds to the digits asked for", () => {
  const property = fc.property(ordinary, fc.integer({ min: 1, max: 12 }), (value, digits) => {
    const out = new TextWriter();
    out.number(value, digits);
    const written = Number(Buffer.from(out.flush()).toString());
    expect(Math.abs(written - value)).toBeLessThanOrEqual(0.501 * 10 ** (1 - digits) * Math.abs(value));
  });
  fc.assert(property, settings);
});

test.each([
  ["1.234,5", 1234.5],
  ["1,234.5", 1234.5],
  ["1 234,5", 1234.5],
  ["1'234.5", 1234.5],
  ["1.234.567", 1234567],
  ["12,34,567", 1234567],
  ["0,125", 0.125],
  ["(12.5)", -12.5],
  ["12.5-", -12.5],
  ["−3", -3],
  ["-$4.50", -4.5],
  ["7 %", 7],
  ["１２", 12],
  ["1,5E+3", 1500],
  ["-inf", -Infinity],
])("%s is %d", (text, value) => expect(parseNumber(text)?.value).toBe(value));

test.each(["1.2.3", "12 34", "01.02.2024", "--1", "<0.1", "5 apples", "1,2,3", "12:30"])("%s is no number", (text) => {
  expect(parseNumber(text)).toBeUndefined();
});

test("calendar arithmetic agrees with Date", () => {
  fc.assert(
    fc.property(fc.integer({ min: -2e13, max: 2e13 }), (time) => Moment.at(time).time === time),
    settings,
  );
});
