// An example for each call and each published method. A test runs them all.

const SHAPES = { Matrix: "[60, 50]", Tucker: "[20, 20, 20]", Tubal: "[30, 30, 4]" };
const [HOLES, OUTLIERS] = ["{ observed: 0.6 }", "{ corruption: 0.05 }"];

/** Plants an array of rank 2, makes `data` of it, and prints how far a method's model is from it. */
const recovery =
  (family, data, shape = SHAPES[family]) =>
  (method) =>
    `const truth = await toDense(planted${family}({ shape: ${shape}, rank: 2 }), { backend });
${data}
const { model, stopReason } = await ${method}(data, { backend, rank: 2 });
const found = await toDense(model, { backend });
console.log(stopReason, truth.data[0], found.data[0]);`;

const whole = (family) => recovery(family, "const data = truth;");
const damaged = (family, how) =>
  recovery(family, `const data = { shape: truth.shape, data: damage(truth.data, ${how}) };`);
const SMALL = { Matrix: "[12, 10]", Tucker: "[6, 6, 6]" };
const measured = (family) =>
  recovery(family, "const data = gaussianMeasurements(truth, { count: 400 });", SMALL[family]);
const corrupted = (maker) => `const sound = ${maker}(truth, { count: 400 });
const data = { ...sound, values: damage(sound.values, ${OUTLIERS}) };`;
const misread = (family) => recovery(family, corrupted("gaussianMeasurements"), SMALL[family]);

export const METHODS = {
  matrixFactorization: whole("Matrix"),
  matrixCompletion: damaged("Matrix", HOLES),
  matrixRobustPca: damaged("Matrix", OUTLIERS),
  matrixSensing: measured("Matrix"),
  robustMatrixSensing: misread("Matrix"),
  quadraticSampling: recovery("Matrix", corrupted("quadraticMeasurements"), "[12, 12], semidefinite: true"),
  matrixMinimization: recovery("Matrix", 'const data = lossFunction(truth, { backend, loss: "squared" });'),
  tuckerFactorization: whole("Tucker"),
  tuckerCompletion: damaged("Tucker", HOLES),
  tuckerRobustPca: damaged("Tucker", OUTLIERS),
  robustTuckerCompletion: damaged("Tucker", "{ observed: 0.6, corruption: 0.05 }"),
  tuckerRegression: measured("Tucker"),
  robustTuckerRegression: misread("Tucker"),
  rgd: damaged("Tucker", HOLES),
  prgd: damaged("Tucker", HOLES),
  rgdPruning: damaged("Tucker", OUTLIERS),
  rgdRegression: measured("Tucker"),
  tubalFactorization: whole("Tubal"),
  tubalCompletion: damaged("Tubal", HOLES),
  tubalRobustPca: damaged("Tubal", OUTLIERS),
  robustTubalCompletion: damaged("Tubal", "{ observed: 0.6, corruption: 0.05 }"),
  hankelCompletion: () => `const truth = Float64Array.from({ length: 63 }, (_, n) => Math.cos(n / 2));
const real = truth.map((value, n) => (n % 5 === 0 ? Number.NaN : value));
const { signal, stopReason } = await hankelCompletion({ real }, { backend, rank: 2 });
console.log(stopReason, truth[0], signal.real[0]);`,
};

const TIMES_TABLE = "const table = [1, 2, 3, 4, 5, 6].map((row) => [1, 2, 3, 4, 5].map((column) => row * column));";

const CALLS = {
  clean: `${TIMES_TABLE}
const { cleaned, events, summary } = await clean(table.with(2, [3, 6, Number.NaN, 12, 15]));
console.log(cleaned[2], events, summary.holesFilled);`,
  apply: `${TIMES_TABLE}
const { model } = await clean(table);
const { cleaned } = await apply(model, [[7, 14, null, 28, 35]]);
console.log(cleaned);`,
  decompose: `${TIMES_TABLE}
const { factors, weights, summary } = await decompose(table, { model: "cp", rank: 1 });
console.log(factors[0], weights, summary.error);`,
  background: `const shape = [20, 8, 8]; // frames, rows, columns
const data = Float64Array.from({ length: 1280 }, (_, cell) => (cell % 67 === 0 ? 255 : cell % 64));
const { lowrank, sparse } = await background({ data, shape }, { backend });
console.log(lowrank.data[67], sparse.data[67]);`,
  communities: `const hyperedges = plantedHypergraph({ vertices: 30, communities: 3, hyperedges: 300 });
const { vertices, community } = await communities(hyperedges, { backend });
console.log(vertices[0], community[0]);`,
  wasmBackend: `const own = await wasmBackend({ threads: 2 });
console.log(own.device);
await own.dispose();`,
  renderReport: `const input = { data: Float64Array.of(1, 2, 3, 2, Number.NaN, 6, 3, 6, 9), shape: [3, 3] };
const page = renderReport(input, await clean(input), { title: "Times table" });
console.log(page.length);`,
};

export const EXAMPLE_NAMES = [...Object.keys(CALLS), ...Object.keys(METHODS)];

/** The whole program, which imports each function that it calls. */
export function exampleOf(name) {
  if (!EXAMPLE_NAMES.includes(name)) return undefined;
  const body = CALLS[name] ?? METHODS[name](name);
  const code = /\bbackend\b/.test(body) ? `const backend = jsBackend();\n${body}` : body;
  const called = [...new Set(code.match(/(?<![.\w])[a-z]\w+(?=\()/g))].sort();
  const imports = [
    `import { ${called.filter((own) => own !== "renderReport").join(", ")} } from "lowrank";`,
    ...(called.includes("renderReport") ? ['import { renderReport } from "lowrank/report";'] : []),
  ];
  return `${imports.join("\n")}\n\n${code}`;
}
