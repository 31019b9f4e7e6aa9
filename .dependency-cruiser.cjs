const CORE = "packages/core/src";
/** A folder of the core may import only those before it. So there is no circle. */
const LAYERS = [
  ...["errors.ts", "loops", "arrays", "backend", "losses", "models", "observations", "solvers", "methods", "networks"],
  ...["schema", "blocks", "noise", "run", "fill", "detect", "kinds", "result", "live", "tasks", "index.ts"],
];
const within = (folders) => `^${CORE}/(${folders.join("|")})(/|$)`;
const ESTIMATORS = `${CORE}/fill/estimators`;

module.exports = {
  forbidden: [
    { name: "no-circle", from: {}, to: { circular: true } },
    ...LAYERS.map((layer, n) => ({
      name: `${layer}-imports-only-earlier-folders`,
      from: { path: within([layer]) },
      to: { path: `^${CORE}/`, pathNot: within(LAYERS.slice(0, n + 1)) },
    })),
    {
      name: "only-a-task-infers-a-schema",
      from: { pathNot: `^${CORE}/(schema/infer|tasks)/` },
      to: { path: `^${CORE}/schema/infer/` },
    },
    {
      // A run's options leave the hints out, so the type checker keeps them from all that has only a run.
      name: "only-the-inference-reads-hints",
      from: { pathNot: `^${CORE}/(schema/infer/|tasks/|run/options.ts|index.ts)` },
      to: { path: `^${CORE}/schema/hints.ts` },
    },
    {
      // A monitor holds out nothing and blends nothing: it steps the dynamics themselves.
      name: "only-the-list-knows-an-estimator",
      from: { pathNot: [`^${ESTIMATORS}/([^/]+/|list.ts)`, within(["live"])] },
      to: { path: `^${ESTIMATORS}/[^/]+/` },
    },
    {
      name: "estimators-know-no-other",
      from: { path: `^${ESTIMATORS}/([^/]+)/` },
      to: { path: `^${ESTIMATORS}/[^/]+/`, pathNot: `^${ESTIMATORS}/$1/` },
    },
  ].map((rule) => ({ ...rule, severity: "error" })),
  options: {
    // Imports of types count too.
    tsPreCompilationDeps: true,
    includeOnly: "^(packages|apps|benchmarks|scripts)/",
    exclude: "/(node_modules|dist|test|generated|\\.vitepress)/",
  },
};
