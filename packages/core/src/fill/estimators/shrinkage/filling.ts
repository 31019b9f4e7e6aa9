import type { FloatArray, NdArray, Shape } from "../../../arrays/types.js";
import { formula } from "../../../backend/expression.js";
import { type DeviceArray, type Scope, withScope } from "../../../backend/scope.js";
import type { NoiseModel } from "../../../noise/noise-model.js";
import { type Precision, spreadSlices } from "./precision.js";

const { input, parameter, abs, add, divide, less, max, min, multiply, negate, select, sqrt, subtract } = formula;

const [observed, expected, level, filled] = [0, 1, 2, 3].map(input);
const [growth, threshold, clip] = [0, 1, 2].map(parameter);
const misfit = subtract(observed, expected);
const noise = multiply(level, sqrt(add(1, multiply(growth, abs(expected)))));
/** False at a hole too. */
const isTrusted = less(abs(misfit), multiply(threshold, noise));
const bound = multiply(clip, noise);
const clipped = max(min(misfit, bound), negate(bound));
const FREE = select(isTrusted, 0, 1);
const ANCHORED = select(isTrusted, add(expected, clipped), filled);
/** The derivative of an anchored cell by the logarithm of the clip. */
const BY_CLIP = select(isTrusted, select(less(bound, abs(misfit)), clipped, 0), 0);
const isHole = formula.isNaN(observed);
const HOLES = select(isHole, 1, 0);
const ALL_BELIEVED = select(isHole, input(1), observed);
/** With `expected` from a trial in which every cell was believed, and the former expectation in place of `filled`. */
const PARDONED = select(isTrusted, select(less(0, input(4)), expected, filled), filled);
const LEAVE_ONE_OUT = subtract(input(0), divide(input(1), input(2)));

/** How far observed cells are believed, in noise levels: in full up to `clip`, and not at all beyond the threshold. */
export interface Trust extends NoiseModel {
  readonly clip: number;
}

/** An array whose holes and outliers are being filled under a Gaussian model. */
export class Filling {
  readonly shape: Shape;
  /** The trusted cells, clipped, and the model's best guess at the others. */
  filled: DeviceArray;
  /** Each cell as predicted from all the others. */
  expected: DeviceArray;
  /** 1 where the model decides the value. */
  free: DeviceArray;
  /** How `filled` would move if the clip rose. */
  byClip: DeviceArray;
  private readonly observed: DeviceArray;

  /** It lasts as long as the scope. `expected` is a first guess at every cell. */
  constructor(
    private readonly scope: Scope,
    data: NdArray<FloatArray>,
    guess: { expected: FloatArray; filled?: FloatArray },
  ) {
    this.shape = data.shape;
    this.observed = scope.upload(data);
    this.expected = scope.upload({ ...data, data: guess.expected });
    this.filled = scope.upload({ ...data, data: guess.filled ?? guess.expected });
    this.free = this.byClip = scope.map(formula.constant(0), [this.observed]);
  }

  /** Decides which observed cells to believe, by how far each lies from what was expected of it. */
  anchor(trust: Trust): void {
    const { scope } = this;
    const levels = spreadSlices(scope, this.shape, [trust.levels]);
    const spent = [levels, this.filled, this.free, this.byClip];
    const cells = [this.observed, this.expected, levels, this.filled];
    const parameters = [trust.growth, trust.threshold, trust.clip];
    [this.filled, this.free, this.byClip] = [ANCHORED, FREE, BY_CLIP].map((rule) => scope.map(rule, cells, parameters));
    scope.free(...spent);
  }

  /**
   * Cells that were set aside together are filled together, and so stay far from their values even if those are right.
   * Here all are believed at once. A spike still stands out from its neighbours; a stretch that fits is taken back.
   */
  async pardon(precision: Precision, trust: NoiseModel, steps: number): Promise<void> {
    const former = this.expected;
    this.expected = await withScope(this.scope.backend, async (scope) => {
      const [start, holes] = [scope.map(ALL_BELIEVED, [this.observed, this.filled]), scope.map(HOLES, [this.observed])];
      const [trial, pull] = await precision.solve(scope, { start }, holes, steps);
      const expected = scope.update(LEAVE_ONE_OUT, [trial, pull, precision.diagonal]);
      scope.free(pull, holes);
      const levels = spreadSlices(scope, this.shape, [trust.levels]);
      return this.scope.map(
        PARDONED,
        [this.observed, expected, levels, former, this.free],
        [trust.growth, trust.threshold],
      );
    });
    this.scope.free(former);
  }

  /** Goes back to copies of an earlier fill. */
  restore(filled: DeviceArray, expected: DeviceArray): void {
    this.scope.free(this.filled, this.expected);
    [this.filled, this.expected] = [filled, expected].map((array) => this.scope.map(input(0), [array]));
  }

  /** Moves the free cells towards their most likely values. */
  async fill(precision: Precision, steps: number): Promise<void> {
    const { scope } = this;
    scope.free(this.expected);
    const [filled, pull] = await precision.solve(scope, { start: this.filled }, this.free, steps);
    this.filled = filled;
    this.expected = scope.map(LEAVE_ONE_OUT, [this.filled, pull, precision.diagonal]);
    scope.free(pull);
  }
}
