const CORE = "packages/core/src";
/** A folder of the core may import only those before it. So there is no circle. */
const LAYERS = [
  ...["errors.ts", "arrays", "backend", "losses", "models", "observations", "solvers", "methods", "networks"],
  ...["blocks", "noise", "run", "schema", "fill", "detect", "kinds", "result", "tasks", "index.ts"],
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
      name: "only-the-list-knows-an-estimator",
      from: { pathNot: `^${ESTIMATORS}/([^/]+/|list.ts)` },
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
