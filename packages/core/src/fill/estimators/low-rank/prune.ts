import { type Contest, EXACT, gainOf, type Judged, judge } from "./fit.js";

/** Improvements smaller than this factor are chance. */
export const NOTICEABLE = 1.003;

/** A fit stops anywhere below its target, so only errors above some floor tell two fits apart. */
export function coarseGain<Model>(
  contest: Contest<Model>,
  before: Judged<Model>,
  after: Judged<Model>,
  floor: number,
): number {
  const coarse = (fit: Judged<Model>): Judged<Model> => ({
    ...fit,
    errors: fit.errors.map((error) => Math.max(error, floor)),
  });
  return gainOf(contest, coarse(before), coarse(after));
}

/** Drops the weakest directions, for as long as the judged cells do not miss them. */
export async function prune<Model>(
  contest: Contest<Model>,
  fitted: Judged<Model>,
  keepGain = NOTICEABLE,
  floor = EXACT[contest.precision],
): Promise<Judged<Model>> {
  const { space } = contest;
  let current = { ...fitted, model: space.sorted(fitted.model) };
  for (const reduce of space.reductions) {
    for (let smaller = reduce(current.model); smaller; smaller = reduce(current.model)) {
      const trial = await judge(contest, smaller);
      if (coarseGain(contest, trial, current, floor) > keepGain) break;
      current = trial;
    }
  }
  return { ...current, model: space.sorted(current.model) };
}
