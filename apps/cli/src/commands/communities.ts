import { type CommunitiesOptions, type CommunitiesSummary, communities } from "@lowrank/core";
import { encodeCommunities, type HyperedgeFile, type HyperedgeOptions, readHyperedges } from "@lowrank/io";
import { readBytes } from "@lowrank/io/node";
import { type Command, Option } from "commander";
import type { BackendFlags } from "../backends.js";
import { backendFlags, type OutputFlags, outputFlags, parseCount, parsePositive, readFlags } from "../flags.js";
import { reportHeading } from "../report.js";
import { checkFolder, defaultFolder, writeFolder } from "../result-folder.js";
import { counted, printLines, printWarnings, toJson, withProgress } from "../terminal.js";
import { withBackend } from "../with-backend.js";

interface CommunitiesFlags extends OutputFlags, BackendFlags, HyperedgeOptions {
  readonly communities?: number;
  readonly method?: CommunitiesOptions["method"];
  readonly corruption?: number;
  readonly seed?: number;
}

const FILES = ["communities.csv", "report.html", "summary.json"];
const EXAMPLES = `
Each line of the input names the vertices of one hyperedge. communities.csv has a row for each vertex.

Examples:
  lowrank communities meetings.txt
  lowrank communities coauthors.csv --communities 9 --out groups`;

function describe({ communities: count, sizes, outliers }: CommunitiesSummary): string {
  const found = count === 1 ? "1 community" : `${count} communities`;
  return `Found ${found}, of ${sizes.join(", ")} vertices, and ${counted(outliers, "outlier")} among them.`;
}

async function run(input: string, flags: CommunitiesFlags): Promise<void> {
  const folder = flags.out ?? defaultFolder(input);
  const { communities: count, method, corruption, seed } = flags;
  const talk = !flags.quiet && !flags.json;
  const prepare = async (): Promise<HyperedgeFile> => {
    const file = await readHyperedges(input, await readBytes(input), flags);
    await checkFolder(
      folder,
      FILES.map((name) => ({ name })),
      { inputs: [input], force: flags.force },
    );
    return file;
  };
  await withBackend(
    flags,
    prepare,
    ({ hyperedges }) => hyperedges.length,
    async (backend, { hyperedges, notes }) => {
      if (talk) printLines([`Read ${input}: ${counted(hyperedges.length, "hyperedge")}.`, ...notes]);
      const result = await withProgress(flags.quiet, (onProgress) =>
        communities(hyperedges, { backend, communities: count, method, corruption, seed, onProgress }),
      );
      printWarnings(result.summary.warnings);
      const summary = toJson({ ...result.summary, notes });
      const { renderCommunitiesReport } = await import("@lowrank/report");
      const report = renderCommunitiesReport(hyperedges, result, { ...reportHeading(input, flags.commandLine), notes });
      const contents = [encodeCommunities(result), report, summary];
      await writeFolder(
        folder,
        FILES.map((name, n) => ({ name, content: () => contents[n] })),
      );
      if (talk) printLines([describe(result.summary), `Results are in ${folder}: ${FILES.join(", ")}`]);
      if (flags.json) process.stdout.write(summary);
    },
  );
}

export function addCommunities(program: Command): void {
  const command = program
    .command("communities")
    .description("find the communities and outlier vertices of a hypergraph")
    .argument("<edges>", "a text file with one hyperedge per line")
    .addHelpText("after", EXAMPLES)
    .action(run);
  const count = new Option("--communities <count>", "how many to find (default: chosen from the data)").argParser(
    parseCount,
  );
  const reading = readFlags().filter(({ long }) => long === "--separator" || long === "--encoding");
  for (const option of [
    count,
    new Option("--method <name>", "score is the route of the pruning paper").choices(["auto", "score"]),
    new Option("--corruption <share>", "for score: the share of each slice that may be sparse").argParser(
      parsePositive,
    ),
    ...outputFlags(),
    ...reading.map((flag) => flag.helpGroup("Reading:")),
    ...backendFlags(),
  ])
    command.addOption(option);
}
