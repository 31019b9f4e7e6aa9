// Which of the detector's tests are worth their cost at each step, and what comes of them.

import { range } from "../arrays/shape.js";
import { SLIGHT } from "../detect/lone-cells.js";
import { type Expected, expectAt, trusted } from "./expect.js";
import { Faults } from "./faults.js";
import type { Learned } from "./learned.js";
import type { Setting } from "./setting.js";
import { MARK, type State, type Step } from "./state.js";
import { type Found, TAIL, Tail } from "./tail.js";

/** A stretch is looked for once so many readings in a row miss by so many usual misfits. From so many on, only every so many steps. */
const STRAYING = { readings: 2, misfits: 3.5, long: 6, every: 4 };
/** A spike is looked for from this innovation, or from so many large steps. */
const JUMPING = { innovation: 4, steps: 1.5 };
/** In usual misfits: a reading that is nearer than this to what is expected belongs to no fault. */
const SOUND = 2;
/** A run is looked at from so many equal readings. */
const STILL = 5;

export class Examiner {
  readonly faults: Faults;
  private readonly expected = new Map<number, Expected>();
  private memberOf: readonly number[] = [];
  private learned: Learned = { members: [], origin: 0 };

  constructor(
    private readonly state: State,
    private readonly setting: Setting,
    private readonly sensitivity: number,
  ) {
    const expectedAt = (step: number, series: number): number =>
      this.expectedAt(step).values[this.memberOf[series]] ?? Number.NaN;
    this.faults = new Faults(state, setting, expectedAt, (step) => this.expected.delete(step));
  }

  use(learned: Learned): void {
    this.learned = learned;
    this.memberOf = this.setting.series.map((_, n) => learned.members.findIndex(({ series }) => series === n));
    this.expected.clear();
  }

  private stepAt(number: number): Step {
    return this.state.steps[number - this.state.first];
  }

  private readonly expectedAt = (number: number): Expected => {
    const known = this.expected.get(number) ?? expectAt(this.learned, this.stepAt(number), number);
    this.expected.set(number, known);
    return known;
  };

  /** In usual misfits. NaN if the reading is a hole, or marked as badly as `from`. */
  private misfitAt(number: number, n: number, from: number): number {
    const { values, levels } = this.expectedAt(number);
    return (trusted(this.stepAt(number), this.learned.members[n].series, from) - values[n]) / levels[n];
  }

  private get tail(): Tail {
    return new Tail(this.state, this.learned, this.expectedAt, this.sensitivity);
  }

  private enter(found: readonly Found[]): void {
    for (const { series: n, start, end, kind, action, score, probability } of found) {
      const { series } = this.learned.members[n];
      // A setting that takes one of its own values for a while has no fault.
      const isSetting = this.setting.series[series].field.categories?.includes(this.stepAt(start).given[series]);
      // A series that has lately moved to a new level for good may well do so again.
      const mayMove = kind !== "spike" && (this.state.accepted?.[series] ?? -1) >= this.state.first;
      const own = (isSetting || mayMove) && kind !== "stuck" ? "kept" : action;
      this.faults.enter({ series, start, end, kind, action: own, score, probability });
    }
  }

  /** A reading that cannot be ends any other fault. */
  private checkRange(series: number, newest: number): void {
    const { minimum = -Infinity, maximum = Infinity } = this.setting.series[series].field.constraints ?? {};
    const value = this.stepAt(newest).given[series];
    if (!(value < minimum || value > maximum)) return;
    const open = this.faults.openIn(series, false);
    if (open && open.kind !== "range") this.faults.close(open);
    this.faults.enter({ series, start: newest, end: newest + 1, kind: "range", action: "replaced", score: 0 });
  }

  /** Looks for the faults that last, now that a row has come. */
  afterArrival(): void {
    const { state, faults, learned, sensitivity } = this;
    const newest = state.first + state.steps.length - 1;
    for (const step of this.expected.keys()) {
      if (step >= state.pending - 2 * TAIL) break;
      this.expected.delete(step);
    }
    for (const series of this.memberOf.keys()) this.checkRange(series, newest);
    for (const fault of state.open.filter(({ kind }) => kind !== "spike")) {
      const n = this.memberOf[fault.series];
      const slight = fault.action === "replaced" ? SLIGHT * learned.members[n]?.model.residual.spread : 0;
      faults.follow(fault, Math.max(SOUND * this.expectedAt(newest).levels[n], slight) / sensitivity);
    }

    const isUndecided = (n: number): boolean => faults.openIn(learned.members[n].series, false)?.action !== "replaced";
    const latest = state.steps.slice(-STILL);
    const still = range(learned.members.length).filter((n) => {
      const { series } = learned.members[n];
      return latest.every(({ given }) => given[series] === latest[0].given[series]);
    });
    for (const n of still.filter(isUndecided))
      this.enter(this.tail.flatRunIn(n, (still.length - 1) / learned.members.length));
    const strays = (n: number): boolean => {
      const misses = (step: number): boolean =>
        step >= state.first && sensitivity * Math.abs(this.misfitAt(step, n, MARK.fault)) > STRAYING.misfits;
      let count = 0;
      while (count < STRAYING.long && misses(newest - count)) count++;
      return count >= STRAYING.readings && (count < STRAYING.long || newest % STRAYING.every === 0);
    };
    const straying = range(learned.members.length).filter((n) => !still.includes(n) && isUndecided(n) && strays(n));
    if (straying.length > 0) this.enter(this.tail.stretchesIn(straying));
  }

  /** Looks for spikes in the row that is about to go out, with all that has come since in view. */
  beforeRelease(): void {
    const { state, faults, learned, sensitivity } = this;
    const [step, before] = [this.stepAt(state.pending), this.stepAt(state.pending - 1)];
    const jumps = (n: number): boolean => {
      const { series, model } = learned.members[n];
      const [now, last] = [0, 1].map((back) => this.misfitAt(state.pending - back, n, MARK.spike) || 0);
      const innovation = Math.abs(now - model.residual.coefficient * last) / model.residual.innovationScale;
      const steps = Math.abs(step.given[series] - trusted(before, series)) / model.profile.largeStep;
      const isFar = sensitivity * innovation > JUMPING.innovation || sensitivity * steps > JUMPING.steps;
      return step.marks[series] === MARK.sound && isFar;
    };
    const jumping = range(learned.members.length).filter(jumps);
    if (jumping.length > 0) this.enter(this.tail.spikesIn(jumping));
    for (const fault of state.open)
      if (fault.kind === "spike" && fault.last < state.pending && !Number.isNaN(step.given[fault.series]))
        faults.close(fault);
  }
}
