import type { GridValues } from "../arrays/grid.js";
import { isNarrow } from "../arrays/permute.js";
import { stridesOf } from "../arrays/shape.js";
import { firstAtLeast, includes } from "../arrays/sorting.js";
import { sum } from "../arrays/statistics.js";
import type { FloatArray } from "../arrays/types.js";
import { isExact } from "../fill/blend/blend.js";
import type { Predictor } from "../fill/blend/predictor.js";
import type { Fit } from "../fill/estimators/estimator.js";
import type { Survey } from "../fill/survey.js";
import { isBinaryLoss } from "../losses/names.js";
import type { Run } from "../run/run.js";
import { type Judging, judgeCells, type Verdict, withSensitivity } from "./cells.js";
import type { Stretch } from "./events.js";
import type { Finding } from "./findings.js";
import { Docket } from "./flags.js";
import { type CellRule, loneCellRule, sparingFailedSlices } from "./lone-cells.js";
import type { Screening } from "./screen.js";
import { keepSigns } from "./signs.js";
import { type Credentials, credentialFinder, credentialsOf } from "./skill.js";

/** Replaces the flags, given what is expected in the input's units. */
export type FlagRule = (expected: FloatArray, found: Survey) => Pick<Verdict, "flagged" | "scores">;

/** Float32 would lose the small variations on a large offset, so results are as wide as the input. */
function asWideAs({ values }: GridValues, expected: FloatArray): FloatArray {
  return isNarrow(values) || expected instanceof Float64Array ? expected : new Float64Array(expected);
}

/** Flagged cells become holes, and are filled with those. */
function fillAgain({ input, expected, flagged }: Verdict, refill: NonNullable<Fit["refill"]>): void {
  const data = new Float64Array(input.values);
  for (const cell of flagged) data[cell] = Number.NaN;
  const isHole = Uint8Array.from(data, (value) => Number(Number.isNaN(value)));
  refill({ data, shape: input.shape });
  for (let cell = 0; cell < data.length; cell++)
    if (isHole[cell] && !Number.isNaN(data[cell] + expected[cell])) expected[cell] = data[cell];
}

/** What was ruled. Its flagged cells are the replaced ones. */
export interface Judgement extends Verdict {
  /** The input as it came, with its codes for "no reading". */
  readonly given: GridValues;
  /** The status of each cell that was replaced or kept, else 0. */
  readonly marks: Uint8Array;
  /** The weightiest events, in order. */
  readonly stretches: readonly Stretch[];
  /** Unset where every flag counts as it stands. */
  readonly credentials?: Credentials;
  readonly tally: { cellsKept: number; eventsFound: number; eventsListed: number; eventAxis: number };
}

/** The share of a finding's misfit that the fit must bear out for it to be replaced, and to be listed at all. */
const BORNE_OUT = { replaced: 0.4, kept: 0.05 };

/** The fit has seen the readings on either side of a suspect, so it may know better. */
function confirmed(finding: Finding, { input, expected, flagged }: Verdict, isExactFit: boolean): Finding | undefined {
  if (finding.misfit === undefined) return finding;
  if (isExactFit)
    return { ...finding, action: "replaced", cells: finding.cells.filter((cell) => includes(flagged, cell)) };
  if (finding.action === "kept") return finding;
  const share = sum(finding.cells.map((cell) => Math.abs(input.values[cell] - expected[cell]) || 0)) / finding.misfit;
  if (share > BORNE_OUT.replaced || (share > BORNE_OUT.kept && finding.kind === "stuck")) return finding;
  return share > BORNE_OUT.kept ? { ...finding, action: "kept" } : undefined;
}

/** Enters the cells that the model flagged. Those in a row along the axis make one event. */
export function enterFlags(
  docket: Docket,
  { input, flagged, scores }: Verdict,
  axis: number | undefined,
  rule: CellRule,
): void {
  const stride = axis === undefined ? 0 : stridesOf(input.shape)[axis];
  // `next` is the first flag from one step on. It only moves forward.
  for (let n = 0, next = 0; n < flagged.length; n++) {
    const first = flagged[n];
    const action = docket.marks[first] ? undefined : rule(first, scores[n]);
    if (!action) continue;
    while (stride > 0 && next < flagged.length && flagged[next] < first + stride) next++;
    if (stride === 0 || flagged[next] !== first + stride || rule(first + stride, scores[next]) !== action) {
      docket.enterSpike(first, action, scores[n]);
      continue;
    }
    const cells = [first];
    let score = scores[n];
    for (let cell = first + stride; ; cell += stride) {
      const at = firstAtLeast(flagged, cell);
      if (flagged[at] !== cell || rule(cell, scores[at]) !== action) break;
      cells.push(cell);
      score = Math.max(score, scores[at]);
    }
    docket.enter({ cells, kind: "other", action, score }, true);
  }
}

export interface Terms extends Partial<Pick<Judging, "known" | "mayClamp">> {
  readonly rule?: FlagRule;
  /** For a saved model: what it showed on its own data, the axis along which this data is new, and 1 on the cells that are old. */
  readonly saved?: { readonly credentials?: Credentials; readonly newAxis: number; readonly isOld?: Uint8Array };
}

/** Says which cells to replace, and by what, and which to list. It takes over the predictor's expected values. */
export function judge(screening: Screening, predictor: Predictor, run: Run, terms: Terms = {}): Judgement {
  const { given, input, timeline, findings } = screening;
  const { survey: found, scaling, loss, brief } = predictor.problem;
  const { rule, saved, known = found.fillable, mayClamp = true } = terms;
  const { sensitivity = 1, notMissing = [] } = run.options;
  const noise = withSensitivity(predictor.noise, rule ? 0 : sensitivity, isBinaryLoss(loss));
  const judged = judgeCells(input, asWideAs(given, predictor.expected), { scaling, noise, known, mayClamp });
  const flags = { ...judged, ...rule?.(judged.expected, found) };

  // A rule, a named method and a model of chances flag by definitions of their own.
  const isFinal = rule || brief.method !== "auto" || isBinaryLoss(loss);
  const credentials = saved ? saved.credentials : isFinal ? undefined : credentialsOf(screening, predictor, flags);
  const credentialAt = credentials && credentialFinder(credentials, input);
  const cellRule: CellRule = credentialAt
    ? loneCellRule(screening, flags, credentialAt, sensitivity)
    : () => "replaced";

  const eventAxis = timeline?.axis ?? 0;
  const docket = new Docket(flags, eventAxis, notMissing.map(Math.fround), (cell) => credentialAt?.(cell)[1] || 1);
  if (saved?.isOld) docket.marks.set(saved.isOld);
  for (const finding of findings) {
    const upheld = confirmed(finding, flags, isExact(predictor.judging));
    if (upheld) docket.enter(upheld);
  }
  enterFlags(docket, flags, timeline?.axis, saved ? sparingFailedSlices(cellRule, flags, saved.newAxis) : cellRule);

  const verdict = { ...flags, ...docket.replaced() };
  if (predictor.filling.refill) fillAgain(verdict, predictor.filling.refill);
  keepSigns(verdict, predictor, verdict.expected);
  const stretches = docket.events.weightiest();
  const tally = {
    cellsKept: docket.counts.kept,
    eventsFound: docket.events.count,
    eventsListed: stretches.length,
    eventAxis,
  };
  return { ...verdict, given, marks: docket.marks, stretches, credentials, tally };
}
