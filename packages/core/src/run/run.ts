import { Random } from "../arrays/random.js";
import type { Backend } from "../backend/backend.js";
import { drive, type Fit, type Solver, type StoppingOptions } from "../solvers/driver.js";
import { listenerFor } from "../solvers/listener.js";
import type { Progress } from "../solvers/progress.js";
import type { RunOptions, Warning } from "./options.js";

/** How fast a stage's share of the progress bar fills: by half after this many iterations. */
const HALFWAY_ITERATIONS = 20;

/** On so few cells, making a second set of kernels takes longer than float32 saves. */
const FEW_CELLS = 15_000;

/** One run of a task: its backend, random numbers, progress and warnings, across all the fits that it takes. */
export class Run {
  readonly backend: Backend;
  /** For noisy data, and for exact data until the last digits. */
  fastBackend: Backend;
  readonly random: Random;
  readonly history: Progress[];
  readonly warnings: Warning[];
  private readonly started: number;
  private readonly listen: () => Promise<void>;
  private stage = { name: "", from: 0, to: 0, firstIteration: 0 };

  /** A part of another run shares its progress and warnings. */
  constructor(
    readonly options: RunOptions,
    whole?: Run,
    private readonly seed = options.seed ?? 0,
  ) {
    options.signal?.throwIfAborted();
    this.listen = whole?.listen ?? listenerFor(options.signal);
    this.backend = options.backend;
    this.fastBackend = whole?.fastBackend ?? options.backend.singlePrecision ?? options.backend;
    this.random = new Random(seed);
    this.history = whole?.history ?? [];
    this.warnings = whole?.warnings ?? [];
    this.started = whole?.started ?? performance.now();
    this.stage = whole?.stage ?? this.stage;
  }

  /** A part of this run with random numbers of its own, so that what it gives does not depend on what ran before it. */
  part(name: string): Run {
    const seed = [...name].reduce((hash, letter) => Math.imul(hash, 31) + letter.charCodeAt(0), this.seed % 2 ** 31);
    return new Run(this.options, this, seed);
  }

  /** Says how many cells the fits will see. */
  expect(cells: number): void {
    if (cells <= FEW_CELLS) this.fastBackend = this.backend;
  }

  get iterations(): number {
    return this.history.length;
  }

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  /** Names the work that follows. It takes up this share of what is left of the progress bar. */
  begin(name: string, share: number): void {
    const from = this.history.at(-1)?.fraction ?? 0;
    this.stage = { name, from, to: from + share * (1 - from), firstIteration: this.iterations };
  }

  warn(code: string, message: string): void {
    this.warnings.push({ code, message });
  }

  /** Counts one iteration. */
  record(loss: number): void {
    const { name, from, to, firstIteration } = this.stage;
    const iteration = this.iterations + 1;
    const fraction = to - (to - from) * 0.5 ** ((iteration - firstIteration) / HALFWAY_ITERATIONS);
    const progress = { stage: name, iteration, loss, fraction };
    this.history.push(progress);
    this.options.onProgress?.(progress);
  }

  /** Tells the caller that all is done. */
  finish(): void {
    const { iteration = 0, loss = 0 } = this.history.at(-1) ?? {};
    this.options.onProgress?.({ stage: "Done", iteration, loss, fraction: 1 });
  }

  /** Counts one iteration of work that has no solver, and lets the caller cancel. */
  async step(loss = this.history.at(-1)?.loss ?? 0): Promise<void> {
    this.record(loss);
    await this.listen();
    this.options.signal?.throwIfAborted();
  }

  /** Drives a solver within the caller's limit on iterations. Cancelling rejects. */
  async drive<Model>(solver: Solver<Model>, start: Model, stopping: StoppingOptions<Model> = {}): Promise<Fit<Model>> {
    const { signal, iterations = stopping.iterations } = this.options;
    const fit = await drive(solver, start, {
      ...stopping,
      iterations,
      signal,
      onIteration: ({ loss }) => this.record(loss),
    });
    signal?.throwIfAborted();
    return fit;
  }
}
