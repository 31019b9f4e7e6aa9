import fc from "fast-check";
import { expect, test } from "vitest";
import { scanNumber } from "../src/bytes/scan-number.js";
import { TextWriter } from "../src/bytes/text-writer.js";
import { parseNumber } from "../src/tables/text/cells.js";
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

const written = (write) => {
  const out = new TextWriter();
  write(out);
  return Buffer.from(out.flush()).toString();
};
const nearPowers = fc
  .tuple(fc.constantFrom(2, 10), fc.integer({ min: -22, max: 52 }), fc.integer({ min: -3, max: 3 }))
  .map(([base, power, steps]) => base ** power * (1 + steps * 2 ** -52));

test("exact text reads back as the same float, and is as short as the language's own", () => {
  const short = fc.tuple(ordinary, fc.integer({ min: 1, max: 15 })).map(([value, n]) => Number(value.toPrecision(n)));
  const property = fc.property(fc.oneof(ordinary, short, nearPowers, fc.double()), (value) => {
    const text = written((out) => out.exact(value));
    expect(Number(text)).toBe(value + 0);
    expect(text.length).toBe(String(value).length);
  });
  fc.assert(property, { ...settings, numRuns: 20_000 });
});

test.each([
  [0.00123456789, 3, "0,00123"],
  [-999.96, 4, "-1000"],
  [0.99996, 3, "1"],
  [123456.7, 3, "123457"],
  [12000000000.5, 12, "12000000000,5"],
  [2.5e-9, 3, "2,5e-9"],
  [Infinity, 3, "Infinity"],
])("%d to %d digits is %s", (value, digits, text) => {
  expect(written((out) => out.number(value, digits, ","))).toBe(text);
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
