import type { Summary } from "@lowrank/core";
import { counted, type Html, html, rounded, shorten } from "./text.js";

const NAMED_SLICES = 10;

/** An error is given for each series where that is known, since a mean over different units says nothing. */
function accuracy({ holdoutError, baselineError, series = [] }: Summary, hasOneUnit: boolean): Html | false {
  if (holdoutError === null) return html`<p>Too few cells could be held out to tell how accurate the model is.</p>`;
  if (series.length > 1) {
    const sorted = series.toSorted((a, b) => a.holdoutError - b.holdoutError);
    const [least, most] = [sorted[0], sorted[sorted.length - 1]].map(
      ({ name, holdoutError: error }) => html`<b>${rounded(error)}</b> in ${shorten(name)}`,
    );
    return html`<p>Expect a fill to be off by between ${least} and ${most}, each in its own unit, judging by readings
that were hidden from the fit.</p>`;
  }
  if (!hasOneUnit) return false;
  const baseline =
    baselineError !== null && html` Interpolation or medians would be off by <b>${rounded(baselineError)}</b>.`;
  return html`<p>Expect a filled cell to be off by <b>${rounded(holdoutError)}</b> on average, judging by cells that
were hidden from the fit.${baseline}</p>`;
}

/** What made the fills. Only a model of low rank has a rank to speak of. */
export function filledBy({ blend, estimator, model, rank }: Summary): string {
  const parts = Object.entries(blend ?? { [estimator ?? "low-rank"]: 1 }).sort((a, b) => b[1] - a[1]);
  const named = (name: string): string => (name === "low-rank" ? `a ${model} model of rank ${rank.join(" x ")}` : name);
  return parts
    .map(([name, share]) => named(name) + (parts.length > 1 ? ` (${Math.round(100 * share)}%)` : ""))
    .join(", ");
}

/** The summary in plain words. */
export function verdict(summary: Summary, cellCount: number, isBackground: boolean, hasOneUnit: boolean): Html {
  const { holesFilled, cellsFlagged, outlierSlices } = summary;
  const share = (count: number): string => (count === 0 ? "" : ` (${rounded((100 * count) / cellCount, 2)}%)`);
  const filled = html`<b>${counted(holesFilled, "hole")}</b>`;
  const flagged = html`<b>${counted(cellsFlagged, "cell")}</b>${share(cellsFlagged)}`;
  const kept = summary.cellsKept > 0 && html` Kept ${counted(summary.cellsKept, "unusual reading")}.`;
  const lead = isBackground
    ? html`Found ${flagged} in the foreground${holesFilled > 0 && html`, and filled ${filled}`}.`
    : html`Filled ${filled}${share(holesFilled)} and replaced ${flagged}.${kept}`;
  const named = outlierSlices.slice(0, NAMED_SLICES).map(({ label }) => shorten(label));
  const more = outlierSlices.length > named.length && ` and ${outlierSlices.length - named.length} more`;
  return html`<p class="lead">${lead}</p>${(!isBackground || holesFilled > 0) && accuracy(summary, hasOneUnit)}
${named.length > 0 && html`<p>Unusual as a whole: ${named.join(", ")}${more}.</p>`}`;
}
