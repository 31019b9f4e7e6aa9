// Stretches in which a series is far noisier than usual.
import { innerProduct } from "../../arrays/loops.js";
import { deviationAt, sum } from "../../arrays/statistics.js";
import { bestStretch } from "../../arrays/windows.js";
import { isEchoed } from "./companions.js";
import { changeIn, type Doubt, type Subject } from "./subjects.js";
import { inSteps } from "./trace.js";

export function bursts(subject: Subject): Doubt[] {
  const { trace, own, companions } = subject;
  const usual = Math.max(1, deviationAt(trace.news, 0.75) * 1.15);
  // The log of how much likelier each step is under three times the usual noise. One wild step proves little.
  const gains = trace.news.map((value) => Math.min(2.2, 0.44 * (value / usual) ** 2 - 1.1));
  const found: Doubt[] = [];
  for (let span = bestStretch(gains); found.length < 12; span = bestStretch(gains)) {
    const { start, end } = span;
    const evidence = sum(gains.subarray(start, end));
    if (evidence < 10) break;
    gains.fill(-1e9, start, end);
    if (isEchoed(own, companions, span)) continue;
    const score = deviationAt(trace.news.subarray(start, end), 0.5) / usual;
    const misfits = trace.misfits.subarray(start, end);
    // Real turmoil, such as passing clouds, has a memory and leans to one side. Noise has neither.
    const memory = innerProduct(misfits.subarray(1), misfits.subarray(0, -1)) / innerProduct(misfits, misfits);
    const ownRatio = deviationAt(own.news.subarray(start, end), 0.5);
    const change = changeIn(subject, span);
    const guilt = Math.min(evidence / 24, change / 0.4) * Number(memory < 0.35 && ownRatio > 1.5);
    found.push({
      ...inSteps(trace, span),
      kind: "noise",
      score,
      evidence: Math.sqrt(2 * evidence) * Math.max(1, score / 3),
      guilt,
    });
  }
  return found;
}
