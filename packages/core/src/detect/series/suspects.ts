import { clamp, sum } from "../../arrays/statistics.js";
import { minus } from "../../arrays/windows.js";
import { skillOf } from "../standing.js";
import { bursts } from "./bursts.js";
import { usualCycle } from "./cycles.js";
import { flatRuns, weighFlatRun } from "./flat-runs.js";
import { spikes } from "./spikes.js";
import { stretches } from "./stretches.js";
import { type Doubt, type Subject, subjectsOf } from "./subjects.js";
import { swapAround } from "./swaps.js";
import { overlap, type Span } from "./trace.js";

/** `partner` is the series with which it was swapped. */
type Placed = Doubt & { readonly series: number; readonly partner?: number };

export interface Suspect extends Placed {
  /** How well the rest predicts its series, from 0 to 1. Its guilt counts for that much. */
  readonly standing: number;
  /** The sum of its absolute misfits. */
  readonly misfit: number;
}

type Place = Span & Pick<Suspect, "series">;

const ROUNDS = 3;
/** The guilt from which a stretch has no say in what is usual. */
const SET_ASIDE = 0.5;

function without(series: readonly Float64Array[], places: readonly Place[]): Float64Array[] {
  const copies = series.map((values) => values.slice());
  for (const { series: j, start, end } of places) copies[j].fill(Number.NaN, start, end);
  return copies;
}

const covers = (places: readonly Place[], place: Place): boolean =>
  places.some((other) => other.series === place.series && 2 * overlap(other, place) > place.end - place.start);

/** A fault shows in the misfits of the other series too, so those wait until it is set aside. */
function worstFirst(found: Placed[], aside: readonly Place[]): Placed[] {
  const [taken, loud]: Placed[][] = [[], []];
  for (const suspect of found.sort((a, b) => Math.min(1, b.guilt) - Math.min(1, a.guilt) || b.evidence - a.evidence)) {
    // A jump is the edge of one fault, and no evidence against the sound readings on its other side.
    const meets = (other: Placed): boolean => other.start < suspect.end + 3 && suspect.start < other.end + 3;
    const isAside = covers(aside, suspect);
    if (taken.some((other) => other.series === suspect.series && meets(other))) continue;
    if (!isAside && loud.some((other) => 2 * overlap(other, suspect) > suspect.end - suspect.start)) continue;
    taken.push(suspect);
    if (!isAside && suspect.guilt >= 1) loud.push(suspect);
  }
  return taken;
}

/** By what factor the other doubts weaken the case against one. */
function excuseFor(suspect: Placed, found: readonly Placed[], { companions }: Subject): number {
  const serious = found.filter(({ guilt }) => guilt >= SET_ASIDE);
  const company = serious.filter(
    (other) => other.series !== suspect.series && 3 * overlap(other, suspect) > suspect.end - suspect.start,
  );
  // A road that jams every other day has a habit. When several series stray at once, something has really happened.
  const fourthWorst = serious.filter(({ series }) => series === suspect.series).sort((a, b) => b.guilt - a.guilt)[3];
  const strays = new Set(company.map(({ series }) => series));
  const crowd = strays.size + 3 * companions.filter(({ series }) => strays.has(series)).length;
  return clamp(Math.max((fourthWorst?.guilt ?? 0) / 0.55, 0.7 + 0.35 * crowd), 1, 2.5);
}

/** The guilt from which a stretch is tried as half of a swap, and the factor by which finding the other half raises it. */
const SWAP = { from: 0.3, gain: 2 };

/** Both halves of each swap. */
function swapsAmong(found: readonly Placed[], subjects: readonly Subject[]): Placed[] {
  const halves: Placed[] = [];
  for (const suspect of found) {
    if (suspect.guilt < SWAP.from || covers(halves, suspect)) continue;
    const swap = swapAround(suspect, subjects[suspect.series], subjects);
    if (!swap) continue;
    const half: Placed = { ...suspect, ...swap, kind: "other", guilt: SWAP.gain * suspect.guilt };
    halves.push(half, { ...half, series: swap.partner, partner: suspect.series });
  }
  return halves;
}

/** Examines some series of equal length, in which NaN is a hole. Each round learns what is usual without the suspects so far. */
export function findSuspects(
  given: readonly Float64Array[],
  periods: readonly number[],
  sensitivity: number,
): Suspect[] {
  const runs = given.flatMap((values, series) => flatRuns(values).map((run) => ({ ...run, series })));
  // A series that starts in another state may have been put right since, or changed for good. Nothing shows which.
  const placed = (doubt: Doubt, series: number): Placed => {
    const isOpening = given[series].findIndex(Number.isFinite) >= doubt.start - 1;
    return { ...doubt, series, guilt: (sensitivity * doubt.guilt) / (isOpening ? 6 : 1) };
  };
  const moving = without(given, runs);
  const plainCycles = moving.map((values) => usualCycle(values, periods));
  let [subjects, found, aside]: [Subject[], Placed[], Placed[]] = [[], [], []];
  const [doubts, wasAside]: [Placed[][], Set<number>] = [[], new Set()];
  for (let round = 0; round < ROUNDS; round++) {
    const before = aside;
    const trusted = without(moving, before);
    const cycles = plainCycles.map((cycle, j) =>
      before.some(({ series }) => series === j) ? usualCycle(trusted[j], periods) : cycle,
    );
    for (const { series } of before) wasAside.add(series);
    const earlier = subjects.map((subject, series) => (wasAside.has(series) ? undefined : subject));
    subjects = subjectsOf(moving, trusted, cycles, earlier);
    for (const [series, subject] of subjects.entries()) {
      if (subject === earlier[series]) continue;
      const own = [...stretches(subject, subjects.toSpliced(series, 1)), ...bursts(subject)];
      doubts[series] = own.map((doubt) => placed(doubt, series));
    }
    found = worstFirst(doubts.flat(), before);
    aside = found.filter(({ guilt }) => guilt >= SET_ASIDE);
    if (aside.every((suspect) => suspect.guilt < 1 || covers(before, suspect)) && (round > 0 || aside.length === 0))
      break;
  }
  const swaps = swapsAmong(found, subjects);
  found = found.filter(
    (suspect) => !swaps.some((half) => half.series === suspect.series && overlap(half, suspect) > 0),
  );
  for (const run of runs) {
    const still = new Set(
      runs.filter((other) => 2 * overlap(other, run) > run.end - run.start).map(({ series }) => series),
    );
    const isShared = still.size > 1 && 2 * still.size >= given.length;
    found.push(placed(weighFlatRun({ ...subjects[run.series], values: given[run.series] }, run, isShared), run.series));
  }
  const lone = subjects.flatMap((subject, series) =>
    spikes(subject).map((spike) => ({ ...spike, series, guilt: sensitivity * spike.guilt })),
  );
  return [
    ...found.map((suspect) => ({
      ...suspect,
      guilt: suspect.guilt / excuseFor(suspect, found, subjects[suspect.series]),
    })),
    ...swaps,
    ...lone,
  ].map((suspect: Placed) => {
    const { series, partner = series, start, end, kind } = suspect;
    const { habits, expected } = subjects[series];
    const misfit = sum(
      minus(given[series].subarray(start, end), expected.subarray(start)).map((gap) => Math.abs(gap) || 0),
    );
    // A swap is one fault, and either series may show it.
    const unexplained = kind === "spike" ? habits.surprise : Math.min(habits.misfit, subjects[partner].habits.misfit);
    return { ...suspect, misfit, standing: skillOf(unexplained) };
  });
}
