// One scan of some series for every template. Each round learns what is usual without the likely faults so far.

import { range } from "../../arrays/shape.js";
import { median } from "../../arrays/statistics.js";
import { bursts } from "./bursts.js";
import { usualCycles } from "./cycles.js";
import { flatRunMatch, flatRuns } from "./flat-runs.js";
import { overlap, type Span } from "./innovations.js";
import { logOf, type Match, probabilityOf } from "./match.js";
import type { SeriesModel } from "./models.js";
import { modelsOf } from "./models.js";
import { type Profile, profileOf, tailOf } from "./profile.js";
import { crowdOf, spikes } from "./spikes.js";
import { stretches } from "./stretches.js";
import { swapAround } from "./swaps.js";

export interface Weighed extends Match {
  readonly series: number;
  readonly probability: number;
}

type Place = Span & Pick<Weighed, "series">;

const ROUNDS = 3;
/** The probability from which a stretch has no say in what is usual, and from which it is tried as half of a swap. */
const SET_ASIDE = 0.045;
const MAY_BE_SWAP = 0.005;
const LIKELY = 0.5;
/** From this probability a stretch may prove likely once it is set aside. Less doubtful ones must cover this share. */
const MAY_HIDE = 0.16;
const FELT_SHARE = 0.01;
/** A stretch with this score, and a change of this share of the spread, counts in the statistics of the others. */
const SERIOUS = { score: 6, change: Math.log(0.3) };

function without(series: readonly Float64Array[], places: readonly Place[]): Float64Array[] {
  const copies = series.map((values, j) => (places.some((place) => place.series === j) ? values.slice() : values));
  for (const { series: j, start, end } of places) copies[j].fill(Number.NaN, start, end);
  return copies;
}

const lengthOf = ({ start, end }: Span): number => end - start;
const mostlyWithin = (span: Span, other: Span): boolean => 2 * overlap(other, span) > lengthOf(span);
const covers = (places: readonly Place[], place: Place): boolean =>
  places.some((other) => other.series === place.series && mostlyWithin(place, other));
export function weighed(match: Match, series: number, context: Match["statistics"] = {}): Weighed {
  const { start, end, family, kind, score, evidence } = match;
  const statistics = Object.assign({}, match.statistics, context);
  const probability = probabilityOf({ family, statistics });
  return { start, end, family, kind, score, evidence, statistics, series, probability };
}

/** Where most series surge now and then, as in smoke or floods, one more surge proves less. */
export const commonTailOf = (models: readonly SeriesModel[]): number =>
  median(models.map(({ profile }) => tailOf(profile)));
const likeliestFirst = (a: Weighed, b: Weighed): number =>
  Math.min(LIKELY, b.probability) - Math.min(LIKELY, a.probability) || b.evidence - a.evidence;

/** A road that jams every other day has a habit. When related series stray at once, something has really happened. */
export function inContext(matches: readonly (readonly Match[])[], models: readonly SeriesModel[]): Weighed[] {
  const serious = matches.map((own) => {
    const apart: Match[] = [];
    for (const match of own.toSorted((a, b) => b.evidence - a.evidence))
      if (
        match.score > SERIOUS.score &&
        match.statistics.change > SERIOUS.change &&
        !apart.some((other) => overlap(other, match))
      )
        apart.push(match);
    return apart;
  });
  const commonTail = commonTailOf(models);
  return matches.flatMap((own, series) =>
    own.map((match) => {
      const strays = (j: number): boolean =>
        j !== series && serious[j].some((other) => 3 * overlap(other, match) > lengthOf(match));
      const alike = serious[series].filter((other) => !overlap(other, match) && 2 * other.score > match.score);
      const context = {
        habit: logOf(1 + alike.length),
        crowd: logOf(1 + range(models.length).filter(strays).length),
        commonTail: match.statistics.falls ? 0 : commonTail,
      };
      return weighed(match, series, context);
    }),
  );
}

/** One account of each stretch. A fault shows in the misfits of the other series too, so those wait until it is set aside. */
export function bestAccounts(found: Weighed[], aside: readonly Place[]): Weighed[] {
  const [taken, loud]: Weighed[][] = [[], []];
  for (const match of found.sort(likeliestFirst)) {
    // A jump is the edge of one fault, and no evidence against the sound readings on its other side.
    const edge = match.family === "noise" ? 0 : 3;
    const meets = (other: Weighed): boolean =>
      other.series === match.series && other.start < match.end + edge && match.start < other.end + edge;
    const isAside = covers(aside, match);
    if (taken.some(meets) || (!isAside && loud.some((other) => mostlyWithin(match, other)))) continue;
    taken.push(match);
    if (!isAside && match.probability >= LIKELY) loud.push(match);
  }
  return taken;
}

/** Both halves of each swap. It is one fault, and either series may show it. */
function swapsAmong(found: readonly Weighed[], models: readonly SeriesModel[]): Weighed[] {
  const halves: Weighed[] = [];
  for (const match of found) {
    const swap =
      match.probability >= MAY_BE_SWAP && !covers(halves, match) && swapAround(match, models[match.series], models);
    if (!swap) continue;
    const statistics = {
      statistic: logOf(swap.score),
      length: Math.log(lengthOf(swap)),
      half: logOf(match.probability / (1 - match.probability)),
    };
    for (const series of [match.series, swap.partner])
      halves.push(weighed({ ...match, ...swap, family: "swap", kind: "other", statistics }, series));
  }
  return halves;
}

/** Of spikes that share a reading, the likeliest. Beside a likely one, the way back from it is no spike of its own. */
function likeliestSpikes(found: Weighed[], length: number): Weighed[] {
  const [isTaken, likelySigns] = [new Uint8Array(length), new Int8Array(length)];
  return found
    .sort((a, b) => b.probability - a.probability)
    .filter(({ start, end, probability, statistics }) => {
      const sign = statistics.falls ? -1 : 1;
      if (isTaken.subarray(start, end).includes(1) || [start - 1, end].some((n) => likelySigns[n] === -sign))
        return false;
      if (probability >= LIKELY) likelySigns.fill(sign, start, end);
      return isTaken.fill(1, start, end);
    });
}

/** Robust statistics hardly feel a few doubtful readings. So a series is learned again only for a likely fault, or for many. */
function worthSettingAside(found: readonly Weighed[], profiles: readonly Profile[]): Weighed[] {
  const doubtful = found.filter(({ probability }) => probability >= SET_ASIDE);
  const shares = profiles.map(() => 0);
  for (const match of doubtful)
    shares[match.series] +=
      match.probability >= MAY_HIDE ? 1 : lengthOf(match) / profiles[match.series].readings.length;
  return doubtful.filter(({ series }) => shares[series] >= FELT_SHARE);
}

/** The series have equal lengths, and NaN is a hole. Stretches come before the spikes that may lie in them. */
export function scan(
  given: readonly Float64Array[],
  periods: readonly number[],
  areAmounts: readonly boolean[],
): { matches: Weighed[]; models: SeriesModel[] } {
  const runs = given.flatMap((values, series) => flatRuns(values).map((run) => ({ ...run, series })));
  const moving = without(given, runs);
  const profiles = moving.map((values, j) => profileOf(values, areAmounts[j]));
  const plainCycles = usualCycles(moving, periods);
  let [models, found, aside]: [SeriesModel[], Weighed[], Weighed[]] = [[], [], []];
  const [lasting, wasAside]: [Match[][], Set<number>] = [[], new Set()];
  for (let round = 0; round < ROUNDS; round++) {
    const before = aside;
    const trusted = without(moving, before);
    const changed = [...new Set(before.map(({ series }) => series))];
    const relearned = usualCycles(
      changed.map((j) => trusted[j]),
      periods,
    );
    const cycles = plainCycles.map((cycle, j) => relearned[changed.indexOf(j)] ?? cycle);
    for (const { series } of before) wasAside.add(series);
    const earlier = models.map((model, series) => (wasAside.has(series) ? undefined : model));
    models = modelsOf(moving, trusted, cycles, profiles, earlier);
    for (const [series, model] of models.entries())
      if (model !== earlier[series])
        lasting[series] = [...stretches(model, models.toSpliced(series, 1)), ...bursts(model)];
    found = bestAccounts(inContext(lasting, models), before);
    aside = worthSettingAside(found, profiles);
    if (
      aside.every((match) => match.probability < LIKELY || covers(before, match)) &&
      (round > 0 || aside.length === 0)
    )
      break;
  }
  const stuck = runs.map((run) => {
    const still = new Set(runs.filter((other) => mostlyWithin(run, other)).map(({ series }) => series));
    return weighed(
      flatRunMatch({ ...models[run.series], values: given[run.series] }, run, (still.size - 1) / given.length),
      run.series,
    );
  });
  const [crowd, commonTail] = [crowdOf(models), commonTailOf(models)];
  const lone = models.flatMap((model, series) =>
    likeliestSpikes(
      spikes(model, crowd).map((spike) =>
        weighed(spike, series, { commonTail: spike.statistics.falls ? 0 : commonTail }),
      ),
      crowd.length,
    ),
  );
  return { matches: [...stuck, ...swapsAmong(found, models), ...found, ...lone], models };
}
