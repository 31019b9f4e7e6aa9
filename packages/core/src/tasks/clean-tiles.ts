// The tiles of an array that is never held whole. The processes take turns at them, and pass cells on as sums.

import { arrayLike, isNarrow } from "../arrays/permute.js";
import { axisView, sizeOf } from "../arrays/shape.js";
import type { FloatArray } from "../arrays/types.js";
import { addAt, cutSlices, shareOf } from "../blocks/boxes.js";
import { fingerprint, type Passes } from "../blocks/passes.js";
import { copyShared, intersection, type Tile, tilesOf } from "../blocks/tiles.js";
import type { Box } from "../blocks/types.js";
import type { BlockBench, BlockJudge } from "../detect/blocks.js";
import type { Verdict } from "../detect/cells.js";
import { judge } from "../detect/judge.js";
import { enterRulings, rulingsOf } from "../detect/rulings.js";
import { type Screening, screen } from "../detect/screen.js";
import { withNoise } from "../fill/blend/predictor.js";
import { blendTile, type Global, type TileBlend, tilesPay } from "../fill/blend/tiles.js";
import { ESTIMATORS } from "../fill/estimators/list.js";
import type { Part } from "../result/blocks.js";
import { blendFacts, NO_STRUCTURE, type Summary, summarise } from "../result/summary.js";
import { Run } from "../run/run.js";

/** What the tiles need of the model of the whole array. */
export type Whole = Global & BlockBench;

/** A tile's fit, and what was kept from it. */
type FittedTile = TileBlend & { readonly screening: Screening };

/** A tile's tally: its weight, and that times its errors, whether it found no structure, and each estimator's share. */
const TALLY_LENGTH = 4 + ESTIMATORS.length;

function tallyOf({ holesFilled, holdoutError, baselineError, warnings, blend = {} }: Summary): number[] {
  const isPlain = warnings.some(({ code }) => code === "no-structure");
  const facts = [1, holdoutError ?? 0, baselineError ?? 0, +isPlain, ...ESTIMATORS.map(({ name }) => blend[name] ?? 0)];
  return facts.map((fact) => fact * (holesFilled + 1));
}

export class TiledRun {
  private readonly tiles: readonly Tile[];
  private readonly share: Box;
  private readonly tally = new Float64Array(TALLY_LENGTH);

  constructor(
    private readonly passes: Passes,
    private readonly whole: Whole,
    private readonly eventAxis: number,
    private readonly run: Run,
  ) {
    this.tiles = tilesOf(passes.shape, run.options.axes ?? []);
    this.share = shareOf(passes.shape, passes.team);
  }

  /** Fits at most one tile per process, the first by the first. Each process reads its own rows of all of them. */
  private async fitOwn(tiles: readonly Tile[]): Promise<FittedTile | undefined> {
    const { passes, whole, run } = this;
    let values: FloatArray | undefined;
    for (const [owner, tile] of tiles.entries()) {
      const [part, cells] = [intersection(tile, this.share), new Float64Array(sizeOf(tile.shape))];
      if (sizeOf(part.shape) > 0) copyShared(await passes.read(part), part, cells, tile);
      await passes.team.sum(cells);
      if (owner === passes.team.index)
        values = isNarrow(whole.blend.problem.survey.input.values) ? new Float32Array(cells) : cells;
    }
    if (!values) return undefined;
    const tile = tiles[passes.team.index];
    const screening = screen({ shape: tile.shape, values }, new Run({ ...run.options, onProgress: undefined }), true);
    const modelled = await whole.surface.within(run.backend, tile, arrayLike(values));
    const fitted = await blendTile(whole, tile, screening.trusted.values, modelled, run);
    return fitted && { ...fitted, screening };
  }

  async ifItPays(): Promise<this | undefined> {
    const { passes } = this;
    const { size, index } = passes.team;
    const pays = await tilesPay(this.tiles, async (tried) => {
      const [gains] = await passes.total(
        fingerprint(tried.map(({ start }) => start)),
        [tried.length],
        async ([own]) => {
          for (let first = 0; first < tried.length; first += size) {
            const fitted = await this.fitOwn(tried.slice(first, first + size));
            if (fitted) own[first + index] = fitted.gain;
          }
        },
      );
      return gains;
    });
    return pays ? this : undefined;
  }

  /** What is expected in a tile's core, the rulings there with their scores, and its tally. */
  private report(tile: Tile, fitted: FittedTile, [expected, rulings, scores, tally]: Float64Array[]): void {
    const { whole } = this;
    const predictor = withNoise(fitted);
    const known = cutSlices(whole.blend.problem.survey.fillable, tile);
    const verdict = judge(fitted.screening, predictor, fitted.run, {
      known,
      mayClamp: whole.isNonNegative,
    });
    const ruled = rulingsOf(verdict, this.eventAxis);
    copyShared(verdict.expected, tile, expected, tile.core);
    copyShared(ruled.rulings, tile, rulings, tile.core);
    copyShared(ruled.scores, tile, scores, tile.core);
    tally.set(tallyOf(summarise(predictor, verdict, tile.shape, fitted.run)));
  }

  /** This process's rows of each tile's core. A tile that the journal holds is not fitted again. */
  async *parts(): AsyncGenerator<Part> {
    const { passes, tiles, whole } = this;
    const { size, index } = passes.team;
    let turn: { first: number; fitted?: FittedTile } = { first: -size };
    for (const [n, tile] of tiles.entries()) {
      const cells = sizeOf(tile.core.shape);
      const [expected, rulings, scores, tally] = await passes.total(
        n,
        [cells, cells, cells, TALLY_LENGTH],
        async (sums) => {
          if (n >= turn.first + size) turn = { first: n, fitted: await this.fitOwn(tiles.slice(n, n + size)) };
          if (turn.fitted && n === turn.first + index) this.report(tile, turn.fitted, sums);
        },
      );
      addAt(this.tally, 0, tally);
      const box = intersection(tile.core, this.share);
      const fromTile: BlockJudge = async (_, values) => {
        const cut = (from: FloatArray): FloatArray =>
          copyShared(from, tile.core, new (isNarrow(values) ? Float32Array : Float64Array)(values.length), box);
        const flags: Verdict = {
          input: { shape: box.shape, values },
          expected: cut(expected),
          flagged: new Float64Array(0),
          scores: new Float32Array(0),
          holesFilled: 0,
          isNonNegative: whole.isNonNegative,
        };
        const docket = whole.docketFor(box, flags);
        enterRulings(docket, cut(rulings), cut(scores), axisView(box.shape, this.eventAxis));
        return { flags, docket };
      };
      if (sizeOf(box.shape) > 0)
        yield { box, judgeBlock: tally[0] > 0 ? fromTile : whole.judgeBlock, done: (n + 1) / tiles.length };
    }
  }

  /** The summary with the tiles' errors in place of the global model's, if any tile was fitted. */
  summary(global: Summary): Summary | undefined {
    const [isUsed, holdoutError, baselineError, plain, ...weights] = this.tally.map((total) => total / this.tally[0]);
    if (!isUsed) return undefined;
    const shares = Object.fromEntries(
      ESTIMATORS.flatMap(({ name }, n) => (weights[n] > 0 ? [[name, weights[n]]] : [])),
    );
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
