/** A month or a weekday in some language. */
export interface DateName {
  readonly field: "month" | "weekday";
  /** January is 1, and Sunday is 0. */
  readonly value: number;
  readonly language: string;
  readonly length: "short" | "long";
}

const LANGUAGES = ["en", "de", "fr", "es", "it", "pt", "nl", "sv", "da", "nb", "pl", "tr", "ru"];
const ENGLISH = {
  month: "January February March April May June July August September October November December".split(" "),
  weekday: "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" "),
};
const tables = new Map<string, Map<string, DateName>>();
const formats = new Map<string, Intl.DateTimeFormat>();

export function spellName({ field, value, language, length }: DateName): string {
  // English is by far the commonest, and Intl takes long to start.
  if (language === "en") return ENGLISH[field][value - Number(field === "month")].slice(0, length === "short" ? 3 : 99);
  const key = `${language} ${field} ${length}`;
  const format =
    formats.get(key) ?? new Intl.DateTimeFormat(language, { day: "numeric", [field]: length, timeZone: "UTC" });
  formats.set(key, format);
  const date = field === "month" ? Date.UTC(2023, value - 1) : Date.UTC(2023, 0, 1 + value);
  return (format.formatToParts(date).find(({ type }) => type === field)?.value ?? "").replace(".", "");
}

function tableOf(language: string): Map<string, DateName> {
  const known = tables.get(language);
  if (known) return known;
  const table = new Map<string, DateName>();
  // Later entries win: "mar" is a month before it is a weekday, and "May" is short.
  for (const field of ["weekday", "month"] as const) {
    for (const length of ["long", "short"] as const) {
      for (let index = 0; index < ENGLISH[field].length; index++) {
        const name = { field, value: index + Number(field === "month"), language, length };
        const word = spellName(name).toLowerCase();
        table.set(word, name);
        if (length === "long") table.set(word.slice(0, 3), { ...name, length: "short" });
      }
    }
  }
  if (language === "en") table.set("sept", { field: "month", value: 9, language, length: "short" });
  if (language === "de") table.set("mrz", { field: "month", value: 3, language, length: "short" });
  tables.set(language, table);
  return table;
}

export function findName(word: string): DateName | undefined {
  for (const language of LANGUAGES) {
    const name = tableOf(language).get(word.toLowerCase());
    if (name) return name;
  }
  return undefined;
}
