import { entryProducts } from "../../arrays/loops.js";
import { DEVIATION_PER_MEDIAN, median, selectInPlace } from "../../arrays/statistics.js";
import { minus, windowMeans, windowsOf } from "../../arrays/windows.js";
import { loop } from "../../loops/index.js";
import { type Companions, companionsOf } from "./companions.js";
import { type Expectation, expectations } from "./expectation.js";
import { type Trace, traceOf } from "./innovations.js";
import type { Profile } from "./profile.js";
import { autoregressionOf, LENGTHS, learnResidualModels, type ResidualModel } from "./residual-model.js";

/** A series under examination. */
export interface SeriesModel extends Expectation {
  readonly values: Float64Array;
  readonly profile: Profile;
  readonly residual: ResidualModel;
  /** Those before the other series had their say. */
  readonly alone: ResidualModel;
  readonly trace: Trace;
  /** The same for its departures from its cycle, with no regard to the other series. */
  readonly own: Trace;
  readonly companions: Companions;
}

/** The typical misfit of all series about each step. When many are off at once, as on a holiday, each may be further off. */
export const commonModeOf = loop(
  (misfits: readonly Float64Array[], levels: readonly Float64Array[]): Float64Array => {
    const [sizes, typical] = [new Float64Array(misfits.length), new Float64Array(levels[0].length)];
    for (let step = 0; step < typical.length; step++) {
      let count = 0;
      for (let j = 0; j < sizes.length; j++) {
        sizes[count] = Math.abs(misfits[j][step]) / levels[j][step];
        count += +!Number.isNaN(misfits[j][step]);
      }
      typical[step] = count < 5 ? 1 : DEVIATION_PER_MEDIAN * selectInPlace(sizes.subarray(0, count), (count - 1) >> 1);
    }
    const smooth = windowMeans(windowsOf(typical), 5);
    for (let step = 0; step < smooth.length; step++) smooth[step] = Math.max(1, smooth[step] || 1);
    return smooth;
  },
  () => [DEVIATION_PER_MEDIAN, selectInPlace, windowMeans, windowsOf],
);

/** Whether a new expectation lies within the usual misfit of the last one, at every step. */
const isUnmoved = loop((expected: Float64Array, levels: Float64Array, next: Float64Array): boolean => {
  for (let step = 0; step < expected.length; step++)
    if (Math.abs(next[step] - expected[step]) > levels[step]) return false;
  return true;
});

/**
 * All that is usual is learned from the `trusted` cells, so that a long fault does not pass for a habit. An `earlier`
 * model, whose trusted cells must be the same, stays if the other series now say much the same of it.
 */
export function modelsOf(
  given: readonly Float64Array[],
  trusted: readonly Float64Array[],
  cycles: readonly Float64Array[],
  profiles: readonly Profile[],
  earlier: readonly (SeriesModel | undefined)[],
): SeriesModel[] {
  const each = expectations(trusted, cycles);
  const kept = earlier.map((model, j) =>
    model && isUnmoved(model.expected, model.alone.levels, each[j].expected) ? model : undefined,
  );
  const isNew = (_: unknown, j: number): boolean => !kept[j];
  const learned = learnResidualModels(trusted.filter(isNew), each.filter(isNew));
  const residual = trusted.map((_, j) => kept[j]?.alone ?? (learned.shift() as ResidualModel));
  const misfits = given.map((values, j) => minus(values, each[j].expected));
  const commonMode = commonModeOf(
    misfits,
    residual.map(({ levels }) => levels),
  );
  // One series has few long windows, so it borrows from the others.
  const pooled = LENGTHS.map((_, n) => median(residual.map(({ windows }) => windows[n]).filter((size) => size > 0)));
  const owns = given.map(
    (values, j) =>
      kept[j]?.own ?? traceOf(values, each[j].usual, undefined, autoregressionOf(minus(trusted[j], each[j].usual))),
  );
  const companions = companionsOf(owns, commonMode.length);
  return given.map((values, j) => {
    if (kept[j]) return kept[j];
    const levels = entryProducts(new Float64Array(values.length), residual[j].levels, commonMode);
    const windows = residual[j].windows.map((size, n) => Math.sqrt(Math.max(size, 0.3 * pooled[n]) * pooled[n]));
    return {
      ...each[j],
      values,
      profile: profiles[j],
      residual: { ...residual[j], levels, windows },
      alone: residual[j],
      trace: traceOf(values, each[j].expected, levels, residual[j]),
      own: owns[j],
      companions: companions[j],
    };
  });
}
