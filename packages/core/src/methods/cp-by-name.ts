import type { CpModel } from "../models/cp.js";
import type { NamedFit } from "./by-name.js";
import { cpCompletion, cpRobustPca, cpStart, robustCpCompletion } from "./cp.js";

export const cpByName: NamedFit<CpModel> = async (data, { loss, ...options }) => {
  const started = { ...options, start: await cpStart(data, { ...options, loss, onIteration: undefined }) };
  if (loss === "l1") return robustCpCompletion(data, started);
  return loss === "huber" ? cpRobustPca(data, started) : cpCompletion(data, { ...started, loss });
};
