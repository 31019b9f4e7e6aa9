// Finds each loop's compiled code. A loop is compiled once for each layout of its arguments. Loading a library takes
// longer than most loops, so many share one, and an index in the user's cache says which.

import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type LoopSource, sourceOf } from "@lowrank/core/loops";
import type { Library } from "../compiler.js";
import type { Threads } from "../threads.js";
import { agreesWithMath, type EngineFunction } from "./engine-math.js";
import type { Layout } from "./layout.js";
import { PRELUDE } from "./prelude.js";
import { translate } from "./translate.js";

/** A digest of the files that write the C, so that no release runs what another wrote. A test keeps it true. */
export const TRANSLATOR = "4f70a6ef5b40bd18";
/** Vectors where they change no bit, and no fused operations, which would. */
const FLAGS = ["-O3", "-ffp-contract=off", "-fno-trapping-math", "-fwrapv"];

/** So many loops compile in about a second. */
const LOOPS_PER_LIBRARY = 30;

interface Compiled {
  readonly task: unknown;
  readonly result: Layout;
}

/** A loop, for arguments of some layouts. */
export interface Variant {
  readonly source: LoopSource;
  readonly layouts: readonly Layout[];
  /** A digest of all that its C depends on. */
  readonly name: string;
  compiled?: Compiled;
  /** Set once it is known that it cannot be compiled. */
  isRefused?: boolean;
  /** The milliseconds that it has run for in JavaScript. */
  spent: number;
}

const texts = new WeakMap<LoopSource["body"], string>();

/** All that a function's C depends on. A typed array is scratch, so its numbers do not count. */
function describe(value: unknown): string {
  if (ArrayBuffer.isView(value)) return `${value.constructor.name} ${value.byteLength}`;
  if (typeof value === "object" && value)
    return `{${Object.entries(value).map(([key, field]) => `${key}:${describe(field)}`)}}`;
  if (typeof value !== "function") return String(value);
  const { body, uses } = sourceOf(value as () => void);
  if (!texts.has(body)) texts.set(body, `${body} ${uses} ${uses?.().map(describe)}`);
  return texts.get(body) as string;
}

const compiledIn = (library: Library, { name }: Variant): Compiled => ({
  task: library.symbol(`task_${name}`),
  result: JSON.parse(library.func(`layout_${name}`, "str", [])()),
});

function readIfThere(path: string): string {
  try {
    return readFileSync(path, "latin1");
  } catch {
    return "";
  }
}

export class LoopLibrary {
  private readonly variants: Variant[] = [];
  /** A digest of all that the C depends on, but for the loop. */
  private readonly translator: string;
  /** It has a line for each library that was asked for, with the names of its loops. That line is its recipe. */
  private readonly indexPath: string;
  private readonly recipes = new Map<string, string[]>();

  constructor(
    private readonly threads: Threads,
    private readonly isStrict: boolean,
  ) {
    this.translator = threads.compiler.digest([TRANSLATOR, FLAGS, process.version, isStrict].join());
    this.indexPath = join(threads.compiler.folder, `${this.translator}.loops`);
    for (const recipe of new Set(readIfThere(this.indexPath).split("\n")))
      for (const name of recipe.split(" ")) this.recipes.set(name, [recipe, ...(this.recipes.get(name) ?? [])]);
  }

  /** It is compiled already if the cache has it. */
  variantOf(source: LoopSource, layouts: readonly Layout[]): Variant {
    const [{ compiler }, { body, uses, isParallel }] = [this.threads, source];
    const name = compiler.digest(
      [this.translator, JSON.stringify(layouts), isParallel, body, uses, describe(uses?.())].join("\n"),
    );
    const variant: Variant = { source, layouts, name, spent: 0 };
    for (const recipe of this.recipes.get(name) ?? []) {
      const library = variant.compiled ? undefined : compiler.stored(recipe);
      if (library) variant.compiled = compiledIn(library, variant);
    }
    this.variants.push(variant);
    return variant;
  }

  /** Compiles these into one library, now. */
  compile(variants: readonly Variant[]): void {
    this.trying(variants, () => {
      const [recipe, source] = this.sourceOf(variants);
      const library = recipe ? this.threads.compiler.load(recipe, source, FLAGS) : undefined;
      for (const variant of variants)
        if (library && !variant.isRefused) variant.compiled = compiledIn(library, variant);
    });
  }

  /** Compiles those that have only run in JavaScript, the costliest first: now, or in a process of their own. */
  compileRest(waits: boolean): void {
    const rest = this.variants
      .filter(({ compiled, isRefused }) => !compiled && !isRefused)
      .sort((a, b) => b.spent - a.spent);
    const batches = Array.from({ length: Math.ceil(rest.length / LOOPS_PER_LIBRARY) }, (_, n) =>
      rest.slice(n * LOOPS_PER_LIBRARY, (n + 1) * LOOPS_PER_LIBRARY),
    );
    if (waits) for (const batch of batches) this.compile(batch);
    else if (rest.length > 0)
      this.threads.compiler.storeLater(() => batches.map((batch) => this.sourceOf(batch)), FLAGS);
  }

  /** The recipe and the C of those that can be translated. It enters them in the index. */
  private sourceOf(variants: readonly Variant[]): [recipe: string, source: string] {
    const { isStrict, threads } = this;
    const terms = { isStrict, mayCall: (name: EngineFunction) => agreesWithMath(threads.koffi, name) };
    const tasks = new Map<string, string>();
    for (const variant of variants)
      this.trying([variant], () =>
        tasks.set(variant.name, translate(variant.source, variant.layouts, variant.name, terms)),
      );
    const recipe = [...tasks.keys()].join(" ");
    if (recipe) appendFileSync(this.indexPath, `\n${recipe}\n`);
    return [recipe, [PRELUDE, ...tasks.values()].join("")];
  }

  private trying(variants: readonly Variant[], work: () => void): void {
    try {
      work();
    } catch (error) {
      if (this.isStrict) throw new Error(`${(error as Error).message}: ${variants[0].source.body}`, { cause: error });
      for (const variant of variants) variant.isRefused = true;
    }
  }
}
