import type { Progress, Warning } from "@lowrank/core";
import { SCRIPT, STYLE } from "./generated/assets.js";
import type { Payload } from "./payload.js";
import { Html, html, shorten } from "./text.js";
import { spread } from "./thinning.js";

/** What every report can say about its run. */
export interface ReportOptions {
  /** The heading, such as the input's file name. */
  readonly title?: string;
  /** The command that reproduces the result. */
  readonly command?: string;
  /** How the input was understood, in sentences. */
  readonly notes?: readonly string[];
  /** Shown in place of the result's own warnings. */
  readonly warnings?: readonly Warning[];
}

const MOST_MESSAGES = 30;
const MESSAGE_LENGTH = 1000;
const HISTORY_POINTS = 600;
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

/** A section that the script fills. */
export const figureSection = (id: string, heading: string): Html =>
  html`<section id="${id}"><h2>${heading}</h2><noscript>The figures need JavaScript.</noscript></section>`;

/** A table that scrolls sideways on a narrow screen. Columns of numbers are set to the right. */
export function table(name: string, headings: readonly string[], rows: readonly (string | number | Html)[][]): Html {
  const kind = (column: number): string => (typeof rows[0][column] === "number" ? "number" : "text");
  const head = headings.map((heading, n) => html`<th class="${kind(n)}">${heading}</th>`);
  const body = rows.map((row) => html`<tr>${row.map((cell, n) => html`<td class="${kind(n)}">${cell}</td>`)}</tr>`);
  return html`<div class="scroll" tabindex="0" role="region" aria-label="${name}">
<table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

export function thinHistory(history: readonly Progress[]): Payload["history"] {
  return spread(history.length, HISTORY_POINTS, [0, history.length - 1])
    .map((step) => ({ stage: shorten(history[step].stage), step, loss: history[step].loss }))
    .filter(({ loss }) => Number.isFinite(loss));
}

export function renderDocument(
  { title = "Result", command, notes = [], warnings = [] }: ReportOptions,
  parts: { verdict: Html; sections: readonly (Html | false | undefined)[]; facts: Record<string, string | number> },
  payload: Payload,
): string {
  const heading = shorten(title, 200);
  const warningItems = warnings
    .slice(0, MOST_MESSAGES)
    .map(
      ({ code, message }) => html`<p class="warning"><b>Warning (${code}):</b> ${shorten(message, MESSAGE_LENGTH)}</p>`,
    );
  const noteItems = notes.slice(0, MOST_MESSAGES).map((note) => html`<li>${shorten(note, MESSAGE_LENGTH)}</li>`);
  const facts = Object.entries(parts.facts).map(([name, value]) => html`<div><dt>${name}</dt><dd>${value}</dd></div>`);
  // No label may end the script element, nor look like a tag to a tool that scans the page's text.
  const json = JSON.stringify(payload).replaceAll("<", "\\u003c");
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${heading} - lowrank</title>
<link rel="icon" href="data:,">
<style>${new Html(STYLE)}</style>
</head>
<body>
<main>
<section id="verdict"><p class="brand">lowrank report</p><h1>${heading}</h1>${parts.verdict}${warningItems}</section>
${parts.sections}
${payload.history.length > 1 && figureSection("convergence", "Convergence")}
<section id="run"><h2>How it was made</h2><dl>${facts}</dl>
${noteItems.length > 0 && html`<ul>${noteItems}</ul>`}
${command !== undefined && html`<pre><code>${shorten(command, 8000)}</code></pre>`}
</section>
</main>
<script type="application/json" id="payload">${new Html(json)}</script>
<script>${new Html(SCRIPT)}</script>
</body>
</html>
`.text;
}
