// From a fit and the candidates to what becomes of each cell.

import type { GridValues } from "../arrays/grid.js";
import { cellsWhere, pick, withHoles } from "../arrays/grid.js";
import { isNarrow } from "../arrays/permute.js";
import { isEven } from "../arrays/slices.js";
import { includes } from "../arrays/sorting.js";
import type { FloatArray } from "../arrays/types.js";
import type { Filling } from "../fill/blend/baselines.js";
import { isExact } from "../fill/blend/blend.js";
import type { Predictor } from "../fill/blend/predictor.js";
import { isBinaryLoss } from "../losses/names.js";
import type { Run } from "../run/run.js";
import { unwoundLike, wind } from "../schema/angles.js";
import { rowAxisOf, timelineOf } from "../schema/bound.js";
import { limitsOf } from "../schema/constraints.js";
import { vouchedBySum } from "../schema/relations.js";
import type { Candidate, Detection, EventAction } from "./candidates.js";
import { type Judging, judgeCells, type Verdict, withSensitivity } from "./cells.js";
import type { Constrained } from "./constrain.js";
import { constrain } from "./constrain.js";
import type { Stretch } from "./events.js";
import { cornersOf, Flags, STATUS, STATUS_OF } from "./flags.js";
import { glaringAmong, type OutlierRule } from "./lone-cells.js";
import type { Screening } from "./screen.js";
import type { Skills } from "./skill.js";
import { SKILL, skillsOf, skillTable, unpredictedAmong, unrelatedIn } from "./skill.js";

/** Replaces the flags, given what is expected in the input's units. */
export type FlagRule = (expected: FloatArray) => Pick<Verdict, "flagged" | "scores">;

/** What a fit says of a grid's cells. */
export interface Prediction extends Judging, Pick<Filling, "refill"> {
  /** Scaled. The judge uses it up. */
  readonly expected: FloatArray;
  readonly isExact: boolean;
  readonly isRedundant?: boolean;
  readonly isBinary: boolean;
  /** Set if inferred bounds do not apply to it. */
  readonly isBare: boolean;
  /** The axes whose slices each keep their own sign. */
  readonly signedAxes: readonly number[];
  /** Gives nothing where every flag counts as it stands. */
  readonly skills: (flags: Verdict) => Skills | undefined;
}

export function predictionOf(predictor: Predictor): Prediction {
  const { problem, expected, noise, judging, filling, isBare } = predictor;
  const { survey, scaling, loss, options } = problem;
  // A background, a named method and a model of chances flag by definitions of their own.
  const isFinal = options.isCoarse || options.method !== "auto" || isBinaryLoss(loss);
  return {
    expected,
    scaling,
    noise,
    known: survey.fillable,
    mayClamp: true,
    refill: filling.refill,
    isExact: isExact(judging),
    isRedundant: predictor.isRedundant,
    isBinary: isBinaryLoss(loss),
    isBare,
    // An exact fit is right about signs as it is.
    signedAxes: isExact(judging) ? [] : [...scaling.units.keys()].filter((axis) => !isEven(scaling.units[axis])),
    skills: (flags) => (isFinal ? undefined : skillsOf(predictor, flags)),
  };
}

/** What became of each cell. Its flagged cells are the replaced ones. */
export interface Judgement extends Constrained {
  /** The input as it came, with its sentinels. */
  readonly given: GridValues;
  /** The status of each cell that was replaced, kept or removed, else 0. */
  readonly marks: Uint8Array;
  /** The weightiest events, in order. */
  readonly stretches: readonly Stretch[];
  readonly skills?: Skills;
  readonly strangers?: Detection["strangers"];
  /** The overrides that differ from what lowrank itself would do. */
  readonly contested: readonly Candidate[];
  readonly tally: { cellsKept: number; eventsFound: number; eventsListed: number; eventAxis: number };
}

export interface Terms {
  /** What becomes of the cells that the model flags. */
  readonly outliers: OutlierRule;
  readonly rule?: FlagRule;
  /** Overrides that are known to be contested. */
  readonly contested?: readonly Candidate[];
  /** Nonzero on the cells that are only context. */
  readonly isContext?: Uint8Array;
}

/** Float32 would lose the small variations on a large offset, so results are as wide as the input. */
function asWideAs({ values }: GridValues, expected: FloatArray): FloatArray {
  return isNarrow(values) || expected instanceof Float64Array ? expected : new Float64Array(expected);
}

/** Flagged cells become holes, and are filled with those. */
function fillAgain({ input, expected, flagged }: Verdict, refill: NonNullable<Filling["refill"]>): void {
  const data = new Float64Array(input.values);
  for (const cell of flagged) data[cell] = Number.NaN;
  const isHole = Uint8Array.from(data, (value) => Number(Number.isNaN(value)));
  refill({ data, shape: input.shape });
  for (let cell = 0; cell < data.length; cell++)
    if (isHole[cell] && !Number.isNaN(data[cell] + expected[cell])) expected[cell] = data[cell];
}

/** An exact fit knows better than any detector which of a candidate's cells are wrong. */
const borneOutBy =
  ({ flagged }: Verdict) =>
  (candidate: Candidate): Candidate =>
    candidate.by === "lowrank"
      ? { ...candidate, action: "replaced", cells: candidate.cells.filter((cell) => includes(flagged, cell)) }
      : candidate;

/** A candidate that the detector would only list gives up these cells. */
const yieldingTo =
  (certain: Float64Array) =>
  (candidate: Candidate): Candidate =>
    certain.length > 0 && candidate.by === "lowrank" && candidate.action === "kept"
      ? { ...candidate, cells: candidate.cells.filter((cell) => !includes(certain, cell)) }
      : candidate;

/** Returns what says whether an override asks for just what these flags have. */
function agreementWith({ marks, events }: Flags, { shape, values }: GridValues): (override: Candidate) => boolean {
  const keyOf = ({ firstCell, lastCell }: Pick<Stretch, "firstCell" | "lastCell">, action: EventAction): string =>
    `${firstCell} ${lastCell} ${action}`;
  const regions = new Set(events.weightiest().flatMap((event) => (event.isRegion ? keyOf(event, event.action) : [])));
  return ({ cells, action, isRegion }) =>
    cells.every((cell) => marks[cell] === STATUS_OF[action] || Number.isNaN(values[cell])) ||
    (isRegion === true && regions.has(keyOf(cornersOf(shape, cells), action)));
}

/** The cells that a review removes become holes that stay empty. */
export function withRemoved<Judged extends Pick<Judgement, "given" | "input" | "expected" | "marks">>(
  judged: Judged,
): Judged {
  const { given, input, expected, marks } = judged;
  if (!marks.includes(STATUS.empty)) return judged;
  const cells = Float64Array.from(cellsWhere(marks.length, (cell) => marks[cell] === STATUS.empty));
  for (const cell of cells) expected[cell] = Number.NaN;
  return { ...judged, given: withHoles(given, [cells]), input: withHoles(input, [cells]) };
}

/** Says which cells to replace, and by what, and which to list. */
export function judge(screening: Screening, prediction: Prediction, run: Run, terms: Terms): Judgement {
  const { schema, given, input, angles, candidates, overrides } = screening;
  const { rule, isContext } = terms;
  const { sensitivity = 1, notMissing = [] } = run.options;
  const noise = withSensitivity(prediction.noise, rule ? 0 : sensitivity, prediction.isBinary);
  const expected = asWideAs(given, prediction.expected);
  const judged = judgeCells(unwoundLike(input, screening.trusted, angles), expected, { ...prediction, noise });
  const outliers = { ...judged, ...rule?.(expected) };
  const skills = prediction.skills(outliers);
  const table = skillTable(input, skills);
  const ruled = terms.outliers(screening, outliers, table, sensitivity);
  const glaring = prediction.isRedundant && screening.isExamined ? glaringAmong(outliers, table, sensitivity) : [];
  for (const n of glaring) ruled[n] = STATUS.replaced;
  const isVouched = prediction.isBare
    ? undefined
    : vouchedBySum(schema, input, (cell) => includes(outliers.flagged, cell));
  const wanted = isVouched
    ? ruled.map((status, n) => (status && isVouched(outliers.flagged[n]) ? STATUS.kept : status))
    : ruled;
  const upheld = candidates.map(
    prediction.isExact ? borneOutBy(outliers) : yieldingTo(pick(outliers.flagged, glaring)),
  );

  const flagsWith = (first: readonly Candidate[]): Flags => {
    const flags = new Flags(outliers, { schema, readings: notMissing.map(Math.fround), skills: table, isContext });
    for (const candidate of [...first, ...upheld]) flags.enter(candidate);
    flags.enterOutliers(wanted, input.indices ? undefined : timelineOf(schema)?.axis);
    return flags;
  };
  const own = flagsWith([]);
  const agrees = overrides.length > 0 ? agreementWith(own, input) : () => true;
  const contested = overrides.filter((override) => terms.contested?.includes(override) || !agrees(override));
  const flags = contested.length > 0 ? flagsWith(contested) : own;

  const verdict = { ...outliers, ...flags.replaced() };
  if (prediction.refill) fillAgain(verdict, prediction.refill);
  wind({ ...input, values: expected }, angles);
  const stretches = flags.events.weightiest();
  const tally = {
    cellsKept: flags.tallies[STATUS.kept],
    eventsFound: flags.events.count,
    eventsListed: stretches.length,
    eventAxis: rowAxisOf(schema),
  };
  // A fit that leaves only noise can be right beyond the range of the readings.
  const extent = skills && skills.each[0][0] >= SKILL.complete ? undefined : screening.extent;
  const limits = limitsOf(schema, prediction.isBare, extent);
  const { signedAxes } = prediction;
  const judgement = {
    ...verdict,
    schema,
    given,
    input,
    marks: flags.marks,
    stretches,
    skills,
    limits,
    signedAxes,
    contested,
    strangers:
      (prediction.isRedundant ? unpredictedAmong(screening.strangers, skills) : screening.strangers) ??
      (skills && schema.kind === "array" ? unrelatedIn(skills) : undefined),
    tally,
  };
  constrain(judgement, expected);
  return withRemoved(judgement);
}
