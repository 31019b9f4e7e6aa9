// Workbooks and Parquet files are read by spelling their cells as CSV, so that one reader understands every table.

export function textField(text: string): string {
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** With three decimals a number could be mistaken for one with a thousands mark, so it gets a fourth. */
export function numberField(text: string): string {
  return text[text.length - 4] === "." && !text.includes("e") && !text.includes("E") ? `${text}0` : text;
}

/** As `2024-01-31`, with the time and its milliseconds if they are asked for. */
export function timeField(time: number, withClock: boolean, withFraction: boolean): string {
  const date = new Date(time);
  if (Number.isNaN(date.getTime())) return "";
  return date
    .toISOString()
    .replace("T", " ")
    .slice(0, withFraction ? 23 : withClock ? 19 : 10);
}
