// The command's flags that a message may name, as fields of the form.
import type { FlagOptions } from "@lowrank/core";
import type { ReadOptions } from "@lowrank/io";

/** Each flag with an example of its value, or its choices. */
export const FLAGS: Readonly<Record<string, string | readonly string[]>> = {
  missing: "-9999; offline",
  "not-missing": "-200",
  variable: "Sheet2",
  absent: ["hole", "zero"],
  "max-gap": "48",
  index: "sensor,time",
  value: "flow,speed",
  carry: "id",
  header: "3, or none",
  separator: "; or tab",
  decimal: ["point", "comma"],
  dates: ["day-first", "month-first", "year-first"],
  encoding: "windows-1251",
  sensitivity: "1",
};

export type FlagValues = Readonly<Partial<Record<string, string>>>;

export function optionsOf(values: FlagValues): ReadOptions & FlagOptions {
  const text = (flag: string): string | undefined => values[flag]?.trim() || undefined;
  const list = (flag: string, separator = ","): string[] | undefined =>
    text(flag)
      ?.split(separator)
      .map((item) => item.trim());
  const toNumber = (flag: string, item: string): number => {
    if (Number.isNaN(Number(item))) throw new Error(`--${flag} needs a number, not "${item}"`);
    return Number(item);
  };
  const number = (flag: string): number | undefined => list(flag, "\n")?.map((item) => toNumber(flag, item))[0];
  const separator = text("separator");
  return {
    missing: list("missing", ";"),
    notMissing: list("not-missing", ";")?.map((item) => toNumber("not-missing", item)),
    variable: text("variable"),
    absent: text("absent") as ReadOptions["absent"],
    maxGap: number("max-gap"),
    index: text("index") === "none" ? [] : list("index"),
    value: list("value"),
    carry: list("carry"),
    header: text("header") === "none" ? 0 : number("header"),
    separator: separator && ({ tab: "\t", space: " " }[separator] ?? separator),
    decimal: text("decimal") as ReadOptions["decimal"],
    dates: text("dates") as ReadOptions["dates"],
    encoding: text("encoding"),
    sensitivity: number("sensitivity"),
  };
}
