// The tiles of an array that is never held whole. The processes take turns at them, and pass cells on as sums.

import { cellsWhere, pick } from "../../arrays/grid.js";
import { arrayLike, isNarrow } from "../../arrays/permute.js";
import { range, sizeOf } from "../../arrays/shape.js";
import { countObserved } from "../../arrays/slices.js";
import { sum } from "../../arrays/statistics.js";
import type { FloatArray } from "../../arrays/types.js";
import { addAt, cutSlices, locator, shareOf } from "../../blocks/boxes.js";
import { fingerprint } from "../../blocks/passes.js";
import type { Tile } from "../../blocks/tiles.js";
import { copyShared, cut, intersection, tilesOf } from "../../blocks/tiles.js";
import type { Box } from "../../blocks/types.js";
import { EVENT_NUMBERS, located, readEvents, writeEvents } from "../../detect/block-events.js";
import { STATUS } from "../../detect/flags.js";
import { withRemoved } from "../../detect/judge.js";
import { screen } from "../../detect/screen.js";
import type { Global } from "../../fill/blend/global.js";
import { blendTile } from "../../fill/blend/global.js";
import type { Predictor } from "../../fill/blend/predictor.js";
import { withNoise } from "../../fill/blend/predictor.js";
import type { FitName } from "../../fill/estimators/estimator.js";
import { ESTIMATORS } from "../../fill/estimators/list.js";
import { survey } from "../../fill/survey.js";
import { KINDS } from "../../kinds/list.js";
import type { Part } from "../../result/blocks.js";
import { conformalWidths, margins } from "../../result/intervals.js";
import type { Summary } from "../../result/summary.js";
import { blendFacts, NO_STRUCTURE, summarise } from "../../result/summary.js";
import { Run } from "../../run/run.js";
import { knownTimeAxes } from "../../schema/bound.js";
import { borneOut, limitsOf } from "../../schema/constraints.js";
import type { CleanedTile } from "../tile.js";
import { cleanTile } from "../tile.js";
import type { Whole } from "./parts.js";
import { partsOf, screenBox, USUAL_COVERAGE } from "./parts.js";

/** With fewer observed cells, a tile is left to the global model. */
const FEWEST_CELLS = 500;
/** Among more tiles than this, two are tried first, and one has to cut the global model's error by this factor. */
const TRIAL = { from: 4, gain: 1.03 };
const FIT_NAMES: readonly FitName[] = [...ESTIMATORS.map(({ name }) => name), "interpolation"];
/** A tile's tally: its weight, and that times its errors, whether it found no structure, and each estimator's share. */
const TALLY_LENGTH = 4 + FIT_NAMES.length;

type FittedTile = CleanedTile<Predictor & { readonly gain: number }> & { readonly run: Run };

function tallyOf({ holesFilled, holdoutError, baselineError, warnings, blend = {} }: Summary): number[] {
  const isPlain = warnings.some(({ code }) => code === "no-structure");
  const figures = [1, holdoutError ?? 0, baselineError ?? 0, +isPlain, ...FIT_NAMES.map((name) => blend[name] ?? 0)];
  return figures.map((figure) => figure * (holesFilled + 1));
}

export class TiledRun {
  private readonly tiles: readonly Tile[];
  private readonly share: Box;
  private readonly tally = new Float64Array(TALLY_LENGTH);

  constructor(
    private readonly whole: Whole,
    private readonly global: Global,
    private readonly run: Run,
  ) {
    this.tiles = tilesOf(whole.passes.shape, knownTimeAxes(whole.knowledge.schema));
    this.share = shareOf(whole.passes.shape, whole.passes.team);
  }

  private async fit(tile: Tile, values: FloatArray): Promise<FittedTile | undefined> {
    const { whole, global } = this;
    const run = new Run({ ...this.run.options, onProgress: undefined, coverage: undefined });
    run.expect(values.length);
    const screened = screen({ shape: tile.shape, values }, whole.knowledge, run.options, tile);
    if (sum(countObserved(screened.trusted)[0]) < FEWEST_CELLS) return undefined;
    const schema = borneOut(screened.schema, screened.input);
    const modelled = await whole.surface.within(run.backend, tile, arrayLike(values));
    const cleaned = await cleanTile({ ...screened, schema }, run, {
      async fit(trusted) {
        const blended = await blendTile(
          global,
          tile,
          survey(trusted, schema, run),
          modelled,
          KINDS[schema.kind].estimators,
          run,
        );
        return { ...withNoise(blended), gain: blended.gain };
      },
      amend: () => ({ known: cutSlices(whole.predictor.problem.survey.fillable, tile), mayClamp: whole.isNonNegative }),
      isContext: copyShared(
        new Uint8Array(sizeOf(tile.core.shape)),
        tile.core,
        new Uint8Array(values.length).fill(1),
        tile,
      ),
    });
    return { ...cleaned, run };
  }

  /** Fits at most one tile per process, the first by the first. Each process reads its own rows of all of them. */
  private async fitOwn(tiles: readonly Tile[]): Promise<FittedTile | undefined> {
    const { passes, predictor } = this.whole;
    let values: FloatArray | undefined;
    for (const [owner, tile] of tiles.entries()) {
      const [part, cells] = [intersection(tile, this.share), new Float64Array(sizeOf(tile.shape))];
      if (sizeOf(part.shape) > 0) copyShared(await passes.readAsGiven(part), part, cells, tile);
      await passes.team.sum(cells);
      if (owner === passes.team.index)
        values = isNarrow(predictor.problem.survey.input.values) ? new Float32Array(cells) : cells;
    }
    return values && this.fit(tiles[passes.team.index], values);
  }

  /** Tiles take far longer than a model of low rank, so some are tried first. */
  async pays(): Promise<boolean> {
    const { tiles } = this;
    const { passes } = this.whole;
    const { size, index } = passes.team;
    if (tiles.length <= TRIAL.from) return true;
    const tried = [1, 2].map((third) => tiles[Math.floor((third * tiles.length) / 3)]);
    const [gains] = await passes.total(fingerprint(tried.map(({ start }) => start)), [tried.length], async ([own]) => {
      for (let first = 0; first < tried.length; first += size) {
        const fitted = await this.fitOwn(tried.slice(first, first + size));
        if (fitted) own[first + index] = fitted.predictor.gain;
      }
    });
    // A tile without enough cells has a gain of 0, and says nothing.
    return Math.max(...gains) > TRIAL.gain || sum(gains) === 0;
  }

  /** The judgement on a tile's core, as numbers. */
  private write(
    tile: Tile,
    { predictor, verdict, run }: FittedTile,
    [tally, found, events, ...cells]: Float64Array[],
  ): void {
    const scores = new Float32Array(verdict.marks.length);
    for (const [n, cell] of verdict.flagged.entries()) scores[cell] = verdict.scores[n];
    const widths = margins(
      predictor,
      verdict,
      conformalWidths(predictor, verdict, this.run.options.coverage ?? USUAL_COVERAGE),
    );
    for (const [n, own] of [verdict.expected, verdict.marks, scores, widths].entries())
      copyShared(own, tile, cells[n], tile.core);
    writeEvents(located(verdict.stretches, locator(this.whole.passes.shape, tile)), events);
    found[0] = verdict.tally.eventsFound;
    tally.set(tallyOf(summarise(predictor, verdict, tile.shape, run)));
  }

  /** The same for this process's rows of it. The first process takes all its events. */
  private async read(
    { core }: Tile,
    box: Box,
    [, [found], events, ...cells]: Float64Array[],
  ): Promise<Omit<Part, "done">> {
    const { whole } = this;
    const { schema, given, input } = await screenBox(whole, box, this.run);
    const floats = (own: Float64Array): FloatArray => (isNarrow(given.values) ? new Float32Array(own) : own);
    const [expected, marks, scores, widths] = cells.map((own) => cut(own, core, box));
    const flagged = Float64Array.from(cellsWhere(marks.length, (cell) => marks[cell] === STATUS.replaced));
    const leads = whole.passes.team.index === 0;
    const cellsKept = marks.filter((mark) => mark === STATUS.kept).length;
    const verdict = withRemoved({
      ...whole.sampled,
      schema,
      given,
      input,
      expected: floats(expected),
      marks: new Uint8Array(marks),
      flagged,
      scores: new Float32Array(pick(scores, flagged)),
      limits: limitsOf(borneOut(schema, input)),
      signedAxes: [],
      isNonNegative: whole.isNonNegative,
      stretches: leads ? readEvents(events) : [],
      tally: { ...whole.sampled.tally, cellsKept, eventsFound: leads ? found : 0 },
    });
    return { box, verdict, margins: () => floats(widths) };
  }

  /** This process's rows of each tile's core. A tile that the journal holds is not fitted again. */
  async *parts(): AsyncGenerator<Part> {
    const { tiles, whole } = this;
    const { size, index } = whole.passes.team;
    let turn: { first: number; fitted?: FittedTile } = { first: -size };
    for (const [n, tile] of tiles.entries()) {
      const lengths = [TALLY_LENGTH, 1, EVENT_NUMBERS, ...range(4).map(() => sizeOf(tile.core.shape))];
      const record = await whole.passes.total(n, lengths, async (sums) => {
        if (n >= turn.first + size) turn = { first: n, fitted: await this.fitOwn(tiles.slice(n, n + size)) };
        if (turn.fitted && n === turn.first + index) this.write(tile, turn.fitted, sums);
      });
      addAt(this.tally, 0, record[0]);
      const [box, done] = [intersection(tile.core, this.share), (n + 1) / tiles.length];
      if (record[0][0] > 0) yield { ...(await this.read(tile, box, record)), done };
      else if (sizeOf(box.shape) > 0) for await (const part of partsOf(whole, this.run, [box])) yield { ...part, done };
    }
  }

  /** The summary with the tiles' errors in place of the global model's, if any tile was fitted. */
  summary(global: Summary): Summary | undefined {
    const [isUsed, holdoutError, baselineError, plain, ...weights] = this.tally.map((total) => total / this.tally[0]);
    if (!isUsed) return undefined;
    const shares = Object.fromEntries(FIT_NAMES.flatMap((name, n) => (weights[n] > 0 ? [[name, weights[n]]] : [])));
    const warnings = global.warnings.filter(({ code }) => code !== "no-structure");
    return {
      ...global,
      ...blendFacts(shares),
      holdoutError,
      baselineError,
      warnings: plain > 0.5 ? [...warnings, NO_STRUCTURE] : warnings,
    };
  }
}
