import type { SeriesPayload, TracesPayload } from "../../src/payload.js";
import { grouped, rounded } from "../../src/text.js";
import { button, dataTable, element, note } from "../dom.js";
import { titleOf } from "../review/words.js";

/** As for the warning `large-change`. */
const LARGE_CHANGE = 0.02;
const HEADINGS = ["series", "filled", "replaced", "listed", "expected error", "total moved by"];

function totalMoved(share: number): Node | string {
  const text = share === 0 ? "0" : `${share > 0 ? "+" : ""}${rounded(100 * share, 2)}%`;
  return Math.abs(share) > LARGE_CHANGE ? element("b", { className: "large" }, text) : text;
}

export function drawSeriesTable(
  section: HTMLElement,
  { series, seriesCount, lines }: TracesPayload,
  show: (shown: number) => void,
): void {
  const row = ({ name, tally, error, line }: SeriesPayload, n: number) => {
    const onClick = n < lines.length ? () => show(n) : undefined;
    const counts = [tally?.filled, tally?.replaced, tally?.listed].map((count) => grouped(count ?? 0));
    const link = onClick ? button(titleOf(name), onClick, { className: "link" }) : titleOf(name);
    return {
      line,
      onClick,
      cells: [link, ...counts, error === undefined ? "" : rounded(error), totalMoved(tally?.moved ?? 0)],
    };
  };
  const isAll = series.length === seriesCount;
  const rows = series.map(row).sort((a, b) => (isAll ? a.line - b.line : 0));
  const rest = isAll ? "" : ` These are ${grouped(series.length)} of ${grouped(seriesCount)}, those with events first.`;
  section.append(
    note(
      `The expected error of a fill is in the series' own unit. The total is moved by replacements, as a share of the sum of its absolute readings.${rest}`,
    ),
    dataTable("Series", HEADINGS, [1, 2, 3, 4, 5], rows),
  );
}
