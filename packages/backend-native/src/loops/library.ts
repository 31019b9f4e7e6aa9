// Finds each loop's compiled code. A loop is compiled once for each layout of its arguments, and the user's cache keeps it.

import { type LoopSource, sourceOf } from "@lowrank/core/loops";
import type { Library } from "../compiler.js";
import type { Threads } from "../threads.js";
import { agreesWithMath } from "./engine-math.js";
import type { Layout } from "./layout.js";
import { BUILTINS, binary, METHODS } from "./operations.js";
import { PRELUDE } from "./prelude.js";
import { Translator, translate } from "./translate.js";
import { Writer } from "./writer.js";

/** Vectors where they change no bit, and no fused operations, which would. */
const FLAGS = ["-O3", "-ffp-contract=off", "-fno-trapping-math", "-fwrapv"];

export interface Compiled {
  readonly task: unknown;
  readonly result: Layout;
}

/** A loop, for arguments of some layouts. */
export interface Variant {
  readonly source: LoopSource;
  readonly layouts: string;
  readonly recipe: string;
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

const compiledIn = (library: Library | undefined): Compiled | undefined =>
  library && { task: library.symbol("task"), result: JSON.parse(library.func("layout", "str", [])()) };

export class LoopLibrary {
  private readonly variants = new Map<LoopSource, Map<string, Variant>>();
  /** All that the C depends on, but for the loop. */
  private readonly translator: string;

  constructor(
    private readonly threads: Threads,
    private readonly isStrict: boolean,
  ) {
    const parts = [PRELUDE, FLAGS, Writer, Translator, translate, binary, METHODS, [...BUILTINS.values()]];
    this.translator = threads.compiler.digest(describe([process.version, isStrict, parts]));
  }

  /** It is compiled already if the cache has it. */
  variantOf(source: LoopSource, layouts: string): Variant {
    const known = this.variants.get(source)?.get(layouts);
    if (known) return known;
    const { body, uses, isParallel } = source;
    const recipe = [this.translator, layouts, isParallel, body, uses, describe(uses?.())].join("\n");
    const variant = { source, layouts, recipe, compiled: compiledIn(this.threads.compiler.stored(recipe)), spent: 0 };
    this.variants.set(source, (this.variants.get(source) ?? new Map()).set(layouts, variant));
    return variant;
  }

  compile(variant: Variant): void {
    variant.compiled = this.trying(variant, (code) =>
      compiledIn(this.threads.compiler.load(variant.recipe, code, FLAGS)),
    );
  }

  /** Leaves those that have only run in JavaScript to a process of their own, the costliest first. */
  compileRestLater(): void {
    const all = [...this.variants.values()].flatMap((own) => [...own.values()]);
    const sources = new Map<string, string>();
    for (const variant of all
      .filter(({ compiled, isRefused }) => !compiled && !isRefused)
      .sort((a, b) => b.spent - a.spent))
      this.trying(variant, (code) => sources.set(variant.recipe, code));
    this.threads.compiler.storeLater(sources, FLAGS);
  }

  private trying<Result>(variant: Variant, use: (code: string) => Result): Result | undefined {
    const { isStrict, threads } = this;
    try {
      const layouts = JSON.parse(`[${variant.layouts}]`);
      return use(
        translate(variant.source, layouts, { isStrict, mayCall: (name) => agreesWithMath(threads.koffi, name) }),
      );
    } catch (error) {
      if (isStrict) throw new Error(`${(error as Error).message}: ${variant.source.body}`, { cause: error });
      variant.isRefused = true;
      return undefined;
    }
  }
}
