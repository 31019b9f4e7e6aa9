import type { Row } from "./measure.js";

const short = (value: number): string => String(Number(value.toPrecision(3)));

/** Each column's heading, its width in a terminal, and its text. */
const COLUMNS: readonly (readonly [string, number, (row: Row) => string])[] = [
  ["family", 33, ({ family }) => family],
  ["size", 8, ({ size }) => String(size)],
  ["backend", 20, ({ backend, software }) => (software ? `${backend} (software)` : backend)],
  ["iterations", 11, ({ iterations }) => String(iterations ?? "-")],
  ["ms", 12, ({ seconds }) => (seconds === null ? "not reached" : short(1000 * seconds))],
  [
    "spread",
    16,
    ({ seconds, spread }) => (seconds === null ? "-" : spread.map((end) => short(1000 * end)).join(" to ")),
  ],
  ["ms each", 8, ({ secondsPerIteration }) => short(1000 * secondsPerIteration)],
  ["peak MB", 8, ({ peakBytes }) => (peakBytes === null ? "-" : short(peakBytes / 1e6))],
  ["vs js", 7, ({ disagreement }) => disagreement?.toExponential(0) ?? "-"],
];

/** One line of the terminal's table, or its heading. */
export function tableLine(row?: Row): string {
  return COLUMNS.map(([heading, width, text]) => (row ? text(row) : heading).padEnd(width))
    .join(" ")
    .trimEnd();
}

/** Which backend to use, by the geometric mean of its times on the largest problems. 32 bits cost digits, so they come second. */
export function advice(rows: readonly Row[]): string {
  const largest = rows.filter(({ size }) => size === Math.max(...rows.map((row) => row.size)));
  const problems = new Set(largest.filter(({ seconds }) => seconds !== null).map(({ family }) => family));
  const ranked = [...new Set(largest.map(({ backend }) => backend))]
    .flatMap((backend) => {
      const times = largest.flatMap((row) => (row.backend === backend && !row.software && row.seconds) || []);
      const time = times.reduce((product, seconds) => product * seconds ** (1 / times.length), 1);
      return times.length > 0 && times.length === problems.size ? { backend, time } : [];
    })
    .sort((a, b) => a.time - b.time);
  if (ranked.length === 0) return "No backend solved all of the largest problems, so there is no advice.";
  const best = ranked.find(({ backend }) => backend.endsWith(" 64")) ?? ranked[0];
  const next = ranked.slice(ranked.indexOf(best) + 1).find(({ backend }) => backend.endsWith(best.backend.slice(-3)));
  const lead = next ? `: it is ${short(next.time / best.time)} times as fast as ${next.backend}` : "";
  const quicker =
    best === ranked[0]
      ? ""
      : ` If 32 bits will do, ${ranked[0].backend} is ${short(best.time / ranked[0].time)} times as fast again.`;
  return `At ${largest[0].size} cells, use ${best.backend} here${lead}.${quicker}`;
}

const escaped = (text: string): string => text.replace(/[&<]/g, (character) => `&#${character.charCodeAt(0)};`);

/** The table, with a bar for each time as a share of the slowest on the same problem. */
export function chart(rows: readonly Row[]): string {
  const lines = rows.map((row) => {
    const rivals = rows.filter(({ family, size }) => family === row.family && size === row.size);
    const share = (row.seconds ?? 0) / Math.max(...rivals.map(({ seconds }) => seconds ?? 0));
    const cells = COLUMNS.map(([, , text], n) => `<td>${n < 2 && row !== rivals[0] ? "" : escaped(text(row))}`);
    const bar = `<div style="width:${Math.ceil(200 * share) || 0}px;background:${row.software ? "#999" : "#0072b2"}">`;
    return `<tr${row === rivals[0] ? ' class="first"' : ""}>${cells.join("")}<td>${bar}</div>`;
  });
  const devices = new Set(rows.map(({ backend, device }) => `<li>${escaped(`${backend}: ${device}`)}`));
  return `<ul>${[...devices].join("")}</ul>
<table><tr>${COLUMNS.map(([heading]) => `<th>${heading}`).join("")}<th>time${lines.join("\n")}</table>`;
}

export function page(body: string): string {
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><title>lowrank backends</title><link rel="icon" href="data:,">
<style>
body { font: 14px system-ui; margin: 24px } table { border-collapse: collapse } td div { height: 12px }
th, td { padding: 2px 14px 2px 0; text-align: left } .first td { border-top: 1px solid #ccc }
</style>
<h1>lowrank backends</h1>
<p>A software adapter emulates a GPU on the CPU. Its times say nothing about a real one.</p>
${body}`;
}
