// A judgement as one number for each cell, so that any box of it can be passed to another process.
import { axisView } from "../arrays/shape.js";
import type { FloatArray } from "../arrays/types.js";
import { EVENT_ACTIONS, EVENT_KINDS, type EventAction, type EventKind } from "./findings.js";
import { type Docket, STATUS } from "./flags.js";
import type { Judgement } from "./judge.js";

const rulingOf = (kind: EventKind, action: EventAction): number =>
  1 + 2 * EVENT_KINDS.indexOf(kind) + EVENT_ACTIONS.indexOf(action);

/** 0 where nothing was ruled. The holes inside a stretch share its ruling, which holds it together. */
export function rulingsOf(judgement: Judgement, axis: number): { rulings: Float32Array; scores: Float32Array } {
  const { given, input, marks, flagged, stretches, tally } = judgement;
  const [rulings, scores] = [new Float32Array(marks.length), new Float32Array(marks.length)];
  for (let cell = 0; cell < marks.length; cell++) {
    const isCode = Number.isNaN(input.values[cell]) && !Number.isNaN(given.values[cell]);
    if (isCode || marks[cell]) rulings[cell] = rulingOf("spike", marks[cell] === STATUS.kept ? "kept" : "replaced");
  }
  const { after } = axisView(input.shape, tally.eventAxis);
  for (const { firstCell, lastCell, kind, action, score } of stretches)
    for (let cell = firstCell; cell <= lastCell; cell += after) {
      if (marks[cell] || tally.eventAxis === axis) rulings[cell] = rulingOf(kind, action);
      scores[cell] = score;
    }
  for (const [n, cell] of flagged.entries()) scores[cell] = judgement.scores[n];
  return { rulings, scores };
}

/** Enters each run of equal rulings along the axis as a finding. */
export function enterRulings(
  docket: Docket,
  rulings: FloatArray,
  scores: FloatArray,
  { length, after }: ReturnType<typeof axisView>,
): void {
  const stepOf = (cell: number): number => Math.floor(cell / after) % length;
  for (let first = 0; first < rulings.length; first++) {
    const ruling = rulings[first];
    if (!ruling || (stepOf(first) > 0 && rulings[first - after] === ruling)) continue;
    const cells = [first];
    for (let cell = first + after; stepOf(cell) > 0 && rulings[cell] === ruling; cell += after) cells.push(cell);
    const kind = EVENT_KINDS[(ruling - 1) >> 1];
    docket.enter({
      cells,
      kind: kind === "spike" && cells.length > 1 ? "other" : kind,
      action: EVENT_ACTIONS[(ruling - 1) % 2],
      score: cells.reduce((highest, cell) => Math.max(highest, scores[cell]), 0),
    });
  }
}
