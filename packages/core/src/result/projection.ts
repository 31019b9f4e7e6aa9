// A judgement on a larger array, as it concerns the input that was placed in it.

import type { GridValues } from "../arrays/grid.js";
import { withHoles } from "../arrays/grid.js";
import { arrayLike } from "../arrays/permute.js";
import { firstAtLeast } from "../arrays/sorting.js";
import type { FloatArray } from "../arrays/types.js";
import { STATUS } from "../detect/flags.js";
import type { Judgement } from "../detect/judge.js";
import type { BoundSchema } from "../schema/bound.js";
import { rowAxisOf } from "../schema/bound.js";

export interface Placement {
  readonly given: GridValues;
  /** For each cell of the input, its place in the larger array, or NaN if it has none. */
  readonly places: Float64Array;
  /** The input's own. */
  readonly schema: BoundSchema;
}

/** A cell without a place keeps its own value. */
export function project(values: FloatArray, { given, places }: Placement): FloatArray {
  return arrayLike(values, places.length).map((_, cell) =>
    places[cell] >= 0 ? values[places[cell]] : given.values[cell],
  );
}

export function projectJudgement(whole: Judgement, placement: Placement): Judgement {
  const { given, places, schema } = placement;
  const [values, expected] = [whole.input.values as FloatArray, whole.expected].map((some) => project(some, placement));
  const marks = Uint8Array.from(places, (place) => whole.marks[place] ?? 0);
  const cellAt = new Map<number, number>();
  for (let cell = 0; cell < marks.length; cell++) if (marks[cell]) cellAt.set(places[cell], cell);
  const flagged = Float64Array.from(cellAt.values()).filter((cell) => marks[cell] === STATUS.replaced);
  // The corner of a region need not be marked.
  const cellOf = (place: number): number => cellAt.get(place) ?? Math.max(0, places.indexOf(place));
  return {
    ...whole,
    schema,
    given: withHoles(given, [Float64Array.from(cellAt.values()).filter((cell) => marks[cell] === STATUS.empty)]),
    input: { ...given, values },
    expected,
    marks,
    flagged,
    scores: Float32Array.from(flagged, (cell) => whole.scores[firstAtLeast(whole.flagged, places[cell])]),
    holesFilled: values.filter((value, cell) => Number.isNaN(value) && !Number.isNaN(expected[cell])).length,
    stretches: whole.stretches.map((stretch) => ({
      ...stretch,
      firstCell: cellOf(stretch.firstCell),
      lastCell: cellOf(stretch.lastCell),
    })),
    tally: { ...whole.tally, eventAxis: rowAxisOf(schema) },
  };
}
