import { type Row, TARGET_ERROR } from "./measure.js";

const short = (value: number): string => String(Number(value.toPrecision(3)));

/** Each column's heading, its width in a terminal, and its text. */
const COLUMNS: readonly (readonly [string, number, (row: Row) => string])[] = [
  ["family", 33, ({ family }) => family],
  ["size", 8, ({ size }) => String(size)],
  ["backend", 20, ({ backend, software }) => (software ? `${backend} (software)` : backend)],
  ["iterations", 11, ({ iterations }) => String(iterations ?? "-")],
  [`ms to ${TARGET_ERROR}`, 12, ({ seconds }) => (seconds === null ? "not reached" : short(1000 * seconds))],
  ["ms each", 8, ({ secondsPerIteration }) => short(1000 * secondsPerIteration)],
  ["peak MB", 8, ({ peakBytes }) => short(peakBytes / 1e6)],
  ["vs js", 7, ({ disagreement }) => disagreement.toExponential(0)],
];

/** One line of the terminal's table, or its heading. */
export function tableLine(row?: Row): string {
  return COLUMNS.map(([heading, width, text]) => (row ? text(row) : heading).padEnd(width))
    .join(" ")
    .trimEnd();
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
