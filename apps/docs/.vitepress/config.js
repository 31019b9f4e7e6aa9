import { readdirSync, readFileSync } from "node:fs";
import { defineConfig } from "vitepress";

/** The pages of the guide, in reading order. Any other page is listed last. */
const SECTIONS = {
  "First steps": ["start", "sensor-tables", "faults", "report", "javascript", "python"],
  "Other tasks": [
    "pictures",
    "video",
    "live",
    "large-data",
    "imputation",
    "decompose",
    "communities",
    "from-tensorly-or-matlab",
  ],
  Reference: ["command", "schema", "formats", "backends", "methods", "algorithms"],
  Figures: ["accuracy", "performance", "reproduction"],
  Inside: ["how-it-chooses", "detector", "architecture", "writing-a-backend"],
};

function pagesIn(folder) {
  const url = new URL(`../${folder}/`, import.meta.url);
  return readdirSync(url)
    .filter((file) => file.endsWith(".md"))
    .map((file) => ({
      name: file.slice(0, -3),
      text: readFileSync(new URL(file, url), "utf8").match(/^# (.*)/m)[1],
      link: `/${folder}/${file.slice(0, -3)}`,
    }));
}

const guide = pagesIn("guide");
const listed = Object.values(SECTIONS).flat();
const sections = [
  ...Object.entries(SECTIONS).map(([text, names]) => ({
    text,
    items: names.flatMap((name) => guide.filter((page) => page.name === name)),
  })),
  { text: "More", items: guide.filter(({ name }) => !listed.includes(name)) },
];

export default defineConfig({
  title: "lowrank",
  description: "Fill the holes in a matrix or tensor and find its corrupted cells, with no settings",
  // For a host that serves the site from a folder, such as /lowrank/.
  base: process.env.DOCS_BASE,
  srcExclude: ["README.md"],
  head: [["link", { rel: "icon", href: `${process.env.DOCS_BASE ?? "/"}favicon.ico` }]],
  themeConfig: {
    nav: [
      { text: "Guide", link: "/guide/start" },
      { text: "API", link: "/api/" },
      { text: "Playground", link: "/playground/" },
      { text: "Benchmark", link: "/playground/benchmark" },
    ],
    sidebar: {
      "/guide/": sections.filter(({ items }) => items.length > 0),
      "/api/": [
        { text: "The main calls", link: "/api/" },
        { text: "Entry points", items: pagesIn("api").filter(({ name }) => name !== "index") },
      ],
    },
    search: { provider: "local" },
  },
  vite: {
    worker: { format: "es" },
    // Vite does not look inside workers for packages to prepare. Finding one later, it would reload the page.
    optimizeDeps: { entries: ["playground/work/*.ts"] },
    build: { target: "es2022", chunkSizeWarningLimit: 6000 },
  },
});
