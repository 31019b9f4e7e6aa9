// The latest steps as the detector sees them, and its templates tried on those.

import { range } from "../arrays/shape.js";
import { median, withoutNaN } from "../arrays/statistics.js";
import { minus } from "../arrays/windows.js";
import { type Decided, decide } from "../detect/series/actions.js";
import { bursts } from "../detect/series/bursts.js";
import { companionsOf } from "../detect/series/companions.js";
import { flatRunMatch, flatRuns } from "../detect/series/flat-runs.js";
import { traceOf } from "../detect/series/innovations.js";
import { type Match, shareIn } from "../detect/series/match.js";
import { commonModeOf, type SeriesModel } from "../detect/series/models.js";
import { bestAccounts, commonTailOf, inContext, type Weighed, weighed } from "../detect/series/scan.js";
import { crowdOf, spikes } from "../detect/series/spikes.js";
import { stretches } from "../detect/series/stretches.js";
import { type Expected, trusted } from "./expect.js";
import type { Learned } from "./learned.js";
import { MARK, type State, type Step } from "./state.js";

/** Its span counts steps as the state does, and its series is a member. */
export type Found = Decided;

/** The steps before the pending ones that the templates are fitted to. A fault must show within a third of them. */
export const TAIL = 96;
/** Fewer readings are a spike's, and fewer in the tail show nothing. */
const FEWEST = { inStretch: 4, inTail: 12 };

/** The least scores, the least misfit in spreads and as a share of the level, and the share of it that must come at once. */
const PLAIN = { stretch: 6, noise: 4, ofSpread: 0.75, ofLevel: 0.03, abrupt: 0.5 };

/** A stretch's usual misfit, and the share of it that came with its first reading. */
function onsetOf({ start, end }: Match, { values, expected }: SeriesModel): { misfit: number; abrupt: number } {
  const misfit = median(withoutNaN(minus(values, expected).subarray(start, end)).map(Math.abs));
  const before = values.subarray(0, start).findLast(Number.isFinite) ?? expected[start];
  return { misfit, abrupt: shareIn(Math.abs(values[start] - before) / misfit) };
}

/** A real event that has only begun looks like a fault, as it has not yet faded by degrees. So doubtful ones are only listed. */
function isPlain(match: Match, model: SeriesModel, sensitivity: number): boolean {
  const [{ start, score, kind }, { misfit, abrupt }] = [match, onsetOf(match, model)];
  const least = Math.max(PLAIN.ofSpread * model.residual.spread, PLAIN.ofLevel * Math.abs(model.expected[start]));
  const isClear =
    kind === "noise" ? sensitivity * score > PLAIN.noise : sensitivity * score > PLAIN.stretch && abrupt > PLAIN.abrupt;
  return isClear && sensitivity * misfit > least;
}

/** Every fault that goes on lacks its second edge, so that says nothing against it. The first counts for both. */
function asGoingOn(match: Match, model: SeriesModel): Match {
  if (match.family !== "stretch" || model.values.subarray(match.end).some(Number.isFinite)) return match;
  return { ...match, statistics: { ...match.statistics, open: 0, abrupt: onsetOf(match, model).abrupt } };
}

/** `alike` counts such jumps in a thousand readings, the spike's own too, which must not weigh more for a short tail. */
function alikeOf({ statistics }: Match, { trace }: SeriesModel): number {
  return Math.log(2 + Math.max(0, Math.expm1(statistics.alike) - 1000 / trace.steps.length));
}

/** One number of each step. */
function along<Item>(items: readonly Item[], of: (item: Item) => number): Float64Array {
  const values = new Float64Array(items.length);
  for (let n = 0; n < values.length; n++) values[n] = of(items[n]);
  return values;
}

export class Tail {
  private readonly start: number;
  private readonly steps: readonly Step[];

  constructor(
    private readonly state: State,
    private readonly learned: Learned,
    private readonly expectedAt: (step: number) => Expected,
    private readonly sensitivity: number,
  ) {
    this.start = Math.max(state.first, state.pending - TAIL);
    this.steps = state.steps.slice(this.start - state.first);
  }

  /** The learned models, with the tail's readings in place of their own. Those marked as badly as `from` are holes. Only those that are `tested` get a trace. */
  private models(tested: readonly number[], from: number): SeriesModel[] {
    const { members } = this.learned;
    const rows = this.steps.map((_, row) => this.expectedAt(this.start + row));
    const each = members.map(({ series, autoregression }, n) => {
      const values = along(this.steps, (step) => trusted(step, series, from));
      const usual = along(rows, (row) => row.usual[n]);
      const [expected, levels] = [along(rows, (row) => row.values[n]), along(rows, (row) => row.levels[n])];
      return { values, usual, expected, levels, own: traceOf(values, usual, undefined, autoregression) };
    });
    const commonMode = commonModeOf(
      each.map(({ values, expected }) => minus(values, expected)),
      each.map(({ levels }) => levels),
    );
    const companions = companionsOf(
      each.map(({ own }) => own),
      rows.length,
    );
    return each.map(({ levels, ...own }, n) => {
      const { model } = members[n];
      if (!tested.includes(n)) return { ...model, ...own, companions: companions[n] };
      for (let row = 0; row < levels.length; row++) levels[row] *= commonMode[row];
      const trace = traceOf(own.values, own.expected, levels, model.residual);
      const profile = { ...model.profile, readings: withoutNaN(own.values) };
      return { ...model, ...own, profile, trace, companions: companions[n] };
    });
  }

  private decided(matches: readonly Weighed[], model: SeriesModel, start = this.start): Found[] {
    return decide(matches, model.values, model, this.sensitivity).map((match) => ({
      ...match,
      start: match.start + start,
      end: match.end + start,
    }));
  }

  /** For each of some members, the likeliest spike that holds the first pending step. */
  spikesIn(members: readonly number[]): Found[] {
    const [models, row] = [this.models(members, MARK.spike), this.state.pending - this.start];
    const [crowd, commonTail] = [crowdOf(models), commonTailOf(models)];
    return members.flatMap((n) => {
      if (models[n].trace.steps.length < FEWEST.inTail) return [];
      const found = spikes(models[n], crowd)
        .filter(({ start, end }) => start <= row && row < end)
        .map((spike) =>
          weighed(spike, n, { alike: alikeOf(spike, models[n]), commonTail: spike.statistics.falls ? 0 : commonTail }),
        );
      return this.decided(found.sort((a, b) => b.probability - a.probability).slice(0, 1), models[n]);
    });
  }

  /** The stretches of some members that reach the pending steps. Spikes stay in view, as a stretch may start like one. */
  stretchesIn(members: readonly number[]): Found[] {
    const [models, row] = [this.models(members, MARK.fault), this.state.pending - this.start];
    const matches = models.map((model, n): Match[] => {
      const { values, trace } = model;
      if (!members.includes(n) || trace.steps.length < FEWEST.inTail) return [];
      const isLong = ({ start, end }: Match): boolean =>
        withoutNaN(values.subarray(start, end)).length >= FEWEST.inStretch;
      return [...stretches(model, models.toSpliced(n, 1)), ...bursts(model)]
        .filter(isLong)
        .map((match) => asGoingOn(match, model));
    });
    const current = inContext(matches, models).filter(({ end }) => end >= row);
    return bestAccounts(current, []).flatMap((match) => {
      const decided = this.decided([match], models[match.series]);
      return isPlain(match, models[match.series], this.sensitivity)
        ? decided
        : decided.map((own) => ({ ...own, action: "kept" }));
    });
  }

  /** The run of one value in which a member ends, if it is too long for that series. `shared` is as in `flatRunMatch`. */
  flatRunIn(n: number, shared: number): Found[] {
    const [{ steps, first }, { series, model }] = [this.state, this.learned.members[n]];
    const values = along(steps, (step) => trusted(step, series));
    const run = flatRuns(values).find(({ end }) => end === values.length);
    if (!run) return [];
    // It is weighed as if it ended now, and the next reading were what is expected of this one.
    const start = Math.max(0, run.start - 1, values.length - TAIL);
    const expected = along(range(values.length - start), (row) => this.expectedAt(first + start + row).values[n]);
    const ended = {
      ...model,
      expected,
      values: Float64Array.of(...values.subarray(start), expected[expected.length - 1]),
    };
    const match = flatRunMatch(ended, { ...run, start: Math.max(0, run.start - start), end: run.end - start }, shared);
    return this.decided([weighed(match, n)], ended, first + start);
  }
}
