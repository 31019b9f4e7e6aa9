import type { CommunitiesResult } from "@lowrank/core";
import { figureSection, type ReportOptions, renderDocument, table } from "./document.js";
import type { LinksPayload } from "./payload.js";
import { counted, grouped, html, rounded, shorten } from "./text.js";
import { spread } from "./thinning.js";

type Hyperedges = readonly (readonly (string | number)[])[];

const MOST_BINS = 150;
const MOST_HYPEREDGES = 30_000;
const LISTED_MEMBERS = 8;
const LISTED_OUTLIERS = 50;

/** How often vertices share a hyperedge, with the vertices in their groups' order and neighbours binned together. */
function countLinks(hyperedges: Hyperedges, groups: readonly (readonly string[])[]): LinksPayload {
  const ordered = groups.flat();
  const bins = Math.min(MOST_BINS, ordered.length);
  const binOf = new Map(ordered.map((vertex, n) => [vertex, Math.floor((n * bins) / ordered.length)]));
  const counts = new Array<number>(bins * bins).fill(0);
  for (const chosen of spread(hyperedges.length, MOST_HYPEREDGES)) {
    const members = new Map<number, number>();
    for (const vertex of new Set(hyperedges[chosen].map(String))) {
      const bin = binOf.get(vertex) as number;
      members.set(bin, (members.get(bin) ?? 0) + 1);
    }
    for (const [a, inA] of members)
      for (const [b, inB] of members) counts[a * bins + b] += inA * (inB - Number(a === b));
  }
  return { bins, counts, sizes: groups.map(({ length }) => length) };
}

/** The result of `communities` as one page that works offline and stays under 5 MB. */
export function renderCommunitiesReport(
  hyperedges: Hyperedges,
  { vertices, community, outlier, outlierScore, summary }: CommunitiesResult,
  options: ReportOptions = {},
): string {
  const members = summary.sizes.map((): string[] => []);
  for (const [n, vertex] of vertices.entries()) if (!outlier[n]) members[community[n]].push(vertex);
  const outliers = [...vertices.keys()].filter((n) => outlier[n]).sort((a, b) => outlierScore[b] - outlierScore[a]);

  const verdict = html`<p class="lead">Found <b>${counted(summary.communities, "community", "communities")}</b> and
<b>${counted(summary.outliers, "outlier")}</b> among ${counted(summary.vertices, "vertex", "vertices")}.</p>`;
  const memberRows = members.map((names, n) => {
    const listed = names.slice(0, LISTED_MEMBERS).map((name) => shorten(name));
    return [n, names.length, listed.join(", ") + (names.length > listed.length ? ", …" : "")];
  });
  const outlierRows = outliers
    .slice(0, LISTED_OUTLIERS)
    .map((n) => [shorten(vertices[n]), community[n], Number(rounded(outlierScore[n]))]);
  const rest = outliers.length > outlierRows.length && ` These are the worst ${outlierRows.length}.`;
  const sections = [
    figureSection("links", "Who is linked with whom"),
    html`<section id="communities"><h2>Communities</h2>
${table("Communities", ["community", "members", "among them"], memberRows)}</section>`,
    outliers.length > 0 &&
      html`<section id="outliers"><h2>Outliers</h2><p class="note">Their links follow no community.${rest}</p>
${table("Outliers", ["vertex", "nearest community", "score"], outlierRows)}</section>`,
  ];
  const facts = {
    Hyperedges: grouped(summary.hyperedges),
    Backend: summary.backend,
    Iterations: grouped(summary.iterations),
    Stopped: summary.stopReason,
  };
  const links = countLinks(hyperedges, [...members, outliers.map((n) => vertices[n])]);
  const warnings = options.warnings ?? summary.warnings;
  return renderDocument({ ...options, warnings }, { verdict, sections, facts }, { axes: [], links, history: [] });
}
