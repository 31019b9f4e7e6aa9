// Cleans rows as they arrive: examine the newest, give back the one that has waited long enough, and now and then learn.

import { joined } from "../arrays/permute.js";
import type { NdArray } from "../arrays/types.js";
import { InputError } from "../errors.js";
import { Examiner } from "../live/examine.js";
import { fillPending, trusted } from "../live/expect.js";
import { type Learned, learnFrom } from "../live/learned.js";
import { type Series, type Setting, settingOf } from "../live/setting.js";
import { type Fault, firstState, MARK, type State, stateFromArrays, stateToArrays, stepOf } from "../live/state.js";
import type { LiveEvent, MonitoredRow, MonitorOptions, MonitorUpdate } from "../live/types.js";
import { QARTOD } from "../result/arrays.js";
import type { FittedModel } from "../result/fitted-model.js";
import type { Warning } from "../run/options.js";
import { nearestAllowed } from "../schema/constraints.js";
import { checkTaskOptions } from "./checks.js";

/** Wait for each call before making the next. */
export interface Monitor {
  /** The names of the series, in the order in which a row has them. */
  readonly series: readonly string[];
  /** From one row to the next, in milliseconds. */
  readonly step: number;
  /** The events that have not closed. */
  readonly open: readonly LiveEvent[];
  /**
   * Takes the next row, in which NaN is a hole. `time` is in milliseconds from 1970, and by default one step on. Events
   * name the row by its `label`.
   */
  push(values: ArrayLike<number>, time?: number, label?: string): Promise<MonitorUpdate>;
  /** Gives back the rows that still wait. More may follow. */
  flush(): Promise<MonitorUpdate>;
  /** All that it remembers, as named arrays. The option `state` takes them. */
  save(): Record<string, NdArray>;
}

const LAG = { usual: 3, most: 200 };
/** It learns from so many steps, or as many as the model's history has, and anew when this share of them is new. */
const MEMORY = { steps: 1000, renewed: 0.25 };
/** After so many readings a fault is the series' new level. It is four days of hourly ones. */
const FOR_GOOD = 96;
/** A gap of more steps parts the rows on either side. */
const BREAK = 8;
/** Larger values would overflow when squared, so they are holes, as infinities are. */
const LARGEST = 1e100;

function rounded({ limits, decimals }: Series, value: number): number {
  return nearestAllowed(limits, +(decimals === undefined ? value.toPrecision(7) : value.toFixed(decimals)) + 0);
}

class SeriesMonitor implements Monitor {
  readonly series: readonly string[];
  readonly step: number;
  private readonly examiner: Examiner;
  private readonly memory: number;
  private learned: Learned = { members: [], origin: 0 };
  private rows: MonitoredRow[] = [];
  private warnings: Warning[] = [];

  constructor(
    private readonly setting: Setting,
    private readonly state: State,
    private readonly options: MonitorOptions,
  ) {
    this.series = setting.series.map(({ name }) => name);
    this.step = setting.step;
    this.examiner = new Examiner(state, setting, options.sensitivity ?? 1);
    this.memory = Math.max(MEMORY.steps, setting.history.length / this.series.length);
  }

  get open(): LiveEvent[] {
    return this.state.open.map((fault) => this.examiner.faults.eventOf(fault, "grew"));
  }

  /** Learns from the state's basis, and says which series that leaves unchecked. */
  async learn(isFirst = false): Promise<void> {
    const before = this.learned;
    this.learned = await learnFrom(this.state, this.setting, this.options.backend);
    this.examiner.use(this.learned);
    for (const [n, { name, field, isModelled }] of this.setting.series.entries()) {
      const [was, is] = [before, this.learned].map(({ members }) => members.some(({ series }) => series === n));
      const cause = isModelled ? "has too few sound readings of late" : `is of the quantity "${field.quantity}"`;
      if (!is && (was || isFirst))
        this.warnings.push({ code: "unchecked-series", message: `${name} ${cause}, so its cells pass as they come.` });
    }
  }

  private async learnAnew(): Promise<void> {
    const { state } = this;
    const steps = state.steps.slice(0, state.pending - state.first).slice(-this.memory);
    state.basis = joined(steps.map((step) => step.given.map((_, series) => trusted(step, series, MARK.suspect))));
    state.basisFirst = state.pending - steps.length;
    await this.learn();
  }

  /** Moves a series' past to the level at which it has stayed, and trusts its readings there. */
  private async accept(fault: Fault): Promise<void> {
    const { state, options } = this;
    const { series, cells, start } = fault;
    const offset = (fault.observed - fault.expected) / cells;
    const what = `${this.series[series]} has been off by about ${+offset.toPrecision(2)} since ${start}`;
    const outcome = options.frozen
      ? "A frozen model cannot follow it; fit a new one"
      : "That is now taken for its level";
    this.warnings.push({ code: "new-level", message: `${what}. ${outcome}.` });
    if (options.frozen) return;
    for (const [row, { given, marks, fills }] of state.steps.entries()) {
      fills[series] += offset;
      if (state.first + row < fault.first) given[series] += offset;
      else marks[series] = MARK.sound;
    }
    state.accepted = { ...state.accepted, [series]: fault.last };
    this.examiner.faults.close(fault);
    await this.learnAnew();
  }

  /** Gives back the first pending step. */
  private async release(): Promise<void> {
    const { state, learned, setting } = this;
    const step = state.steps[state.pending - state.first];
    if (step.label !== "") {
      this.examiner.beforeRelease();
      const values = step.given.map((value, n) =>
        setting.series[n].field.replace === false ? value : trusted(step, n),
      );
      const isWanted = learned.members.some(({ series }) => Number.isNaN(trusted(step, series)));
      const fills = isWanted ? await fillPending(learned, state, this.options.backend) : [];
      const flags = new Uint8Array(values.length).fill(QARTOD.notEvaluated);
      for (const [n, { series }] of learned.members.entries()) {
        flags[series] = QARTOD.pass;
        if (Number.isNaN(trusted(step, series))) step.fills[series] = fills[n];
        const staysEmpty = setting.series[series].field.fill === false && Number.isNaN(step.given[series]);
        if (Number.isNaN(values[series]) && !staysEmpty) values[series] = rounded(setting.series[series], fills[n]);
      }
      for (const [n, mark] of step.marks.entries()) {
        const isReplaced = mark >= MARK.spike && setting.series[n].field.replace !== false;
        if (Number.isNaN(step.given[n])) flags[n] = QARTOD.missing;
        else if (mark !== MARK.sound) flags[n] = isReplaced ? QARTOD.fail : QARTOD.suspect;
      }
      this.rows.push({ time: step.time, values, flags });
    }
    state.pending++;
  }

  private async releaseAllBut(count: number): Promise<void> {
    const { state } = this;
    while (state.first + state.steps.length - state.pending > count) await this.release();
  }

  /** Adds the steps for which no row came. Of a long gap, only as many as keep the place in the cycles. */
  private async passTo(time: number): Promise<void> {
    const { state, setting } = this;
    const steps = Math.round((time - (state.time ?? setting.end)) / setting.step);
    const period = setting.periods.findLast((length) => 5 * length <= this.memory) ?? 1;
    const isNear = steps >= 0 && steps <= BREAK;
    const missed = isNear ? steps - 1 : BREAK + ((((steps - 1 - BREAK) % period) + period) % period);
    if (!isNear) await this.releaseAllBut(0);
    for (let n = 0; n < missed; n++) state.steps.push(stepOf(new Float64Array(this.series.length).fill(Number.NaN)));
    state.time = time;
  }

  private update(): MonitorUpdate {
    const { rows, warnings } = this;
    [this.rows, this.warnings] = [[], []];
    return { rows, events: this.examiner.faults.news(), warnings };
  }

  async push(values: ArrayLike<number>, time?: number, label?: string): Promise<MonitorUpdate> {
    const { state, setting, options, memory } = this;
    if (values?.length !== this.series.length)
      throw new InputError(`the row has ${values?.length ?? "no"} values, and the model ${this.series.length} series`);
    const now = time ?? (state.time ?? setting.end) + setting.step;
    if (Number.isNaN(new Date(now).getTime())) throw new InputError(`the time is ${now}; give milliseconds from 1970`);
    const given = Float64Array.from(setting.series, ({ sentinels }, n) =>
      Math.abs(values[n] ?? Number.NaN) < LARGEST && !sentinels.includes(values[n]) ? values[n] : Number.NaN,
    );
    await this.passTo(now);
    state.steps.push(stepOf(given, now, label || new Date(now).toISOString()));
    this.examiner.afterArrival();
    const newest = state.first + state.steps.length - 1;
    await this.releaseAllBut(options.lag ?? LAG.usual);
    for (const fault of state.open) {
      const isLevel = !["stuck", "range", "noise"].includes(fault.kind);
      if (isLevel && fault.last === newest && fault.cells % FOR_GOOD === 0) await this.accept(fault);
    }
    const unlearned = state.pending - state.basisFirst - state.basis.length / given.length;
    if (!options.frozen && unlearned >= MEMORY.renewed * memory) await this.learnAnew();
    state.first += state.steps.splice(0, Math.max(0, state.pending - state.first - memory)).length;
    return this.update();
  }

  async flush(): Promise<MonitorUpdate> {
    await this.releaseAllBut(0);
    return this.update();
  }

  save(): Record<string, NdArray> {
    return stateToArrays(this.state, this.setting);
  }
}

/** Cleans the rows that follow a model's record, one at a time. The model must be of dated series. */
export async function monitor(model: FittedModel, options: MonitorOptions): Promise<Monitor> {
  checkTaskOptions(options);
  const { lag = LAG.usual, state } = options;
  if (!(Number.isInteger(lag) && lag >= 0 && lag <= LAG.most))
    throw new InputError(`the lag is ${lag}; it must be a whole number from 0 to ${LAG.most}`);
  const setting = settingOf(model);
  const started = new SeriesMonitor(setting, state ? stateFromArrays(state, setting) : firstState(setting), options);
  await started.learn(true);
  return started;
}
