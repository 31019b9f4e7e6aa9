// Reruns the papers' experiments: node benchmarks/dist/papers/run.js [--data DIR] [--out DIR] [EXPERIMENT...]
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { wasmBackend } from "@lowrank/backend-wasm";
import { binary, hypergraphs, trade } from "./applications.js";
import { cpuSeconds, type Experiment, type Finding } from "./experiment.js";
import { matrixScaledGd, sensing } from "./matrix.js";
import { pruning } from "./pruning.js";
import { preconditioned, preconditionedOnVideo, preconditionedPhases } from "./riemannian.js";
import { quadratic, robustSensing, tuckerScaledSm } from "./subgradient.js";
import { decaySweep, noiseSweep, stepSweep } from "./sweeps.js";
import { tubalWithHoles, tubalWithNoise, tubalWithOutliers } from "./tubal.js";
import { tuckerOnDigits, tuckerOnVideo, tuckerPhases, tuckerRobust, tuckerScaledGd } from "./tucker.js";

const EXPERIMENTS: Readonly<Record<string, Experiment>> = {
  "matrix-scaled-gd": matrixScaledGd,
  "matrix-sensing": sensing,
  "robust-matrix-sensing": robustSensing,
  "quadratic-sampling": quadratic,
  "tucker-scaled-gd": tuckerScaledGd,
  "tucker-scaled-sm": tuckerScaledSm,
  "tucker-robust-pca": tuckerRobust,
  "tucker-phases": tuckerPhases,
  "tucker-on-digits": tuckerOnDigits,
  "tucker-on-video": tuckerOnVideo,
  "t-svd-completion-dft": tubalWithHoles("dft"),
  "t-svd-completion-dct": tubalWithHoles("dct"),
  "t-svd-robust-pca-dft": tubalWithOutliers("dft"),
  "t-svd-robust-pca-dct": tubalWithOutliers("dct"),
  "t-svd-noise": tubalWithNoise,
  prgd: preconditioned,
  "prgd-phases": preconditionedPhases,
  "prgd-on-video": preconditionedOnVideo,
  "rgd-pruning": pruning,
  binary,
  hypergraphs,
  trade,
  steps: stepSweep,
  decay: decaySweep,
  noise: noiseSweep,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { data: { type: "string" }, out: { type: "string", default: "results/papers" } },
});
const unknown = positionals.find((name) => !Object.hasOwn(EXPERIMENTS, name));
if (unknown) {
  console.error(`There is no experiment "${unknown}"; choose from ${Object.keys(EXPERIMENTS).join(", ")}`);
  process.exit(2);
}

const row = ({ setting, paper, ours, holds }: Finding): string =>
  `| ${setting} | ${paper} | ${ours} | ${holds === undefined ? "–" : holds ? "yes" : "**no**"} |`;

mkdirSync(values.out, { recursive: true });
for (const name of positionals.length > 0 ? positionals : Object.keys(EXPERIMENTS)) {
  // One thread, so that CPU time is the method's own. A backend each, so that large measurement matrices are let go.
  const backend = await wasmBackend({ threads: 1 });
  const lines = ["| Setting | Paper | lowrank | Reproduced |", "| --- | --- | --- | --- |"];
  const began = cpuSeconds();
  try {
    await EXPERIMENTS[name]({
      backend,
      data: values.data,
      report(finding) {
        lines.push(row(finding));
        console.log(row(finding));
      },
      draw: (figure, svg) => writeFileSync(join(values.out, `${figure}.svg`), svg),
    });
  } finally {
    await backend.dispose();
  }
  writeFileSync(join(values.out, `${name}.md`), `${lines.join("\n")}\n`);
  console.log(`${name}: ${Math.round(cpuSeconds() - began)} s of CPU time, results in ${values.out}`);
}
