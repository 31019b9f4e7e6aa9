import type { Shape } from "../../arrays/types.js";
import { InputError } from "../../errors.js";
import type { LossName } from "../../losses/names.js";
import { checkMethod, defaultLoss, type MethodName } from "../../methods/by-name.js";
import { cpRank } from "../../methods/checks.js";
import { checkFitOptions } from "../checks.js";
import type { DecomposeOptions } from "./types.js";

/** The options with their defaults. */
export interface Request extends Omit<DecomposeOptions, "rank"> {
  readonly model: NonNullable<DecomposeOptions["model"]>;
  readonly method: MethodName;
  readonly loss: LossName;
  readonly rank?: readonly number[];
}

const MODELS = ["tucker", "tubal", "cp"];
const NAMES: readonly (keyof DecomposeOptions)[] = [
  ...(["model", "rank", "error", "method", "loss", "nonNegative", "tolerance", "iterations", "step"] as const),
  ...(["backend", "seed", "signal", "onProgress"] as const),
];

function checkError({ error, model, rank, method, loss }: Request): void {
  if (!(typeof error === "number" && error > 0 && error < 1))
    throw new InputError(`error is ${error}; give a share between 0 and 1, such as 0.05`);
  if (rank !== undefined) throw new InputError("rank and error both set the model's size; give one of them");
  if (model !== "tucker") throw new InputError(`error sizes the tucker model only; give the ${model} model a rank`);
  if (method !== "auto") throw new InputError(`error has a method of its own; give the method ${method} a rank`);
  if (loss !== "squared" && loss !== "huber")
    throw new InputError(`error does not go with the ${loss} loss; use squared, or huber to leave outliers out`);
}

/** Checks the options, and fills in the defaults. */
export function requestOf(shape: Shape, options: DecomposeOptions): Request {
  const stray = Object.keys(options).find((name) => !NAMES.includes(name as keyof DecomposeOptions));
  if (stray) throw new InputError(`decompose has no option "${stray}"; it takes ${NAMES.join(", ")}`);
  const { model = "tucker", method = "auto", error, nonNegative = false } = options;
  if (!MODELS.includes(model)) throw new InputError(`there is no model "${model}"; use ${MODELS.join(", ")}`);
  checkMethod(options);
  const { rank } =
    model === "cp"
      ? {
          ...checkFitOptions(shape, { ...options, model: undefined, rank: undefined }),
          rank: options.rank === undefined ? undefined : [cpRank(shape, options.rank)],
        }
      : checkFitOptions(shape, { ...options, model });
  const { loss = method !== "auto" ? defaultLoss(method) : error === undefined ? "huber" : "squared" } = options;
  const request = { ...options, model, method, loss, rank };
  if (error !== undefined) checkError(request);
  if (typeof nonNegative !== "boolean") throw new InputError(`nonNegative is ${nonNegative}; give true or false`);
  if (nonNegative && (model !== "cp" || method !== "auto"))
    throw new InputError("only the cp model can be non-negative, under the method auto; use those");
  return request;
}
