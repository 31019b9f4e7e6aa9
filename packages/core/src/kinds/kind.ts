import type { FloatArray } from "../arrays/types.js";
import type { Detector } from "../detect/candidates.js";
import type { OutlierRule } from "../detect/lone-cells.js";
import type { Predictor } from "../fill/blend/predictor.js";
import type { Estimator } from "../fill/estimators/estimator.js";
import type { Run } from "../run/run.js";

/** How one kind of data is cleaned. */
export interface Kind {
  /** The first looks for an exact model, and the others run only if it finds none. Each may decline a problem. */
  readonly estimators: readonly Estimator[];
  /** Finds the faults that a model would learn, before the fit. */
  readonly detector?: Detector;
  /** Gives better values than the fit's own, where every cell is noisy. */
  readonly denoiser?: (fitted: Predictor, run: Run) => Promise<FloatArray | undefined>;
  /** Which of the cells that the fit contradicts may be replaced. */
  readonly outliers: OutlierRule;
}
