import { type CommunitiesResult, InputError } from "@lowrank/core";
import { csvField } from "./anomalies.js";
import { hasSignature } from "./bytes/views.js";
import { listSome, naming, quote } from "./faults.js";

export interface HyperedgeOptions {
  /** One character; a space stands for any run of spaces and tabs. Inferred by default. */
  readonly separator?: string;
  /** Such as "windows-1252". Inferred by default. */
  readonly encoding?: string;
}

export interface HyperedgeFile {
  /** The names of each hyperedge's vertices. */
  readonly hyperedges: readonly (readonly string[])[];
  /** What was inferred, in words. */
  readonly notes: readonly string[];
}

const MOST_BYTES = 200e6;
/** In order of trust: a name may hold a comma, but hardly a tab. */
const SEPARATORS = { "\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas" };
const VERTEX_COLUMN = /^(source|target|from|to|src|dst|(vertex|node|member|author)[ _]?(id)?[ _]?\d*)$/i;
const OTHER_COLUMN = /^(weight|value|count|time|timestamp|date|type|label|id)$/i;

/** Comments become empty lines, so that messages keep the file's line numbers. */
function withoutComments(lines: readonly string[]): string[] {
  // "#tag" is a name if such names also stand later in a line.
  const hasTags = lines.some((line) => /^\s*[^#\s].*[\s,;|]#[^\s#]/.test(line) || /^#\w+[\s,;|]+#\w/.test(line));
  const comment = hasTags ? /^\s*[#%](\s|$)/ : /^\s*[#%]/;
  return lines.map((line) => (comment.test(line) ? "" : line));
}

function inferSeparator(lines: readonly string[]): string {
  const bare = lines.map((line) => line.replace(/"[^"]*"/g, "x").trim()).filter(Boolean);
  const counts = Object.keys(SEPARATORS).map((mark) => bare.filter((line) => line.includes(mark)).length);
  const spaced = bare.filter((line) => /\s/.test(line)).length;
  const half = Math.max(...counts, spaced) / 2;
  return Object.keys(SEPARATORS).find((_, n) => counts[n] > half) ?? " ";
}

/** Reads one hyperedge per line, as the names of its vertices. The file's name appears in messages. */
export function readHyperedges(name: string, file: Uint8Array, options: HyperedgeOptions = {}): Promise<HyperedgeFile> {
  return naming(name, async () => {
    const [{ readText }, { Grid }, { findSeparator }, { inflate }] = await Promise.all([
      import("./tables/text/encoding.js"),
      import("./tables/text/grid.js"),
      import("./tables/text/separator.js"),
      import("./bytes/inflate.js"),
    ]);
    const bytes = hasSignature(file, "\x1f\x8b") ? await inflate(file, "gzip") : file;
    if (bytes.length > MOST_BYTES) throw new InputError("it is above the limit of 200 MB for hyperedges; split it");
    if (hasSignature(bytes, "\x93NUMPY") || hasSignature(bytes, "PK\x03\x04")) {
      throw new InputError("it is not text; save it as text with one hyperedge per line");
    }
    const text = await readText(bytes, options.encoding);
    const lines = withoutComments(text.decode(text.bytes).split(/\r\n|\r|\n/));
    const separator = options.separator === undefined ? inferSeparator(lines) : findSeparator(text, options.separator);
    const grid = Grid.of(lines.join("\n"), separator);
    let rows = Array.from({ length: grid.rowCount }, (_, row) => grid.texts(row)).filter((row) => row.some(Boolean));

    const words: Record<string, string> = { ...SEPARATORS, " ": "spaces" };
    const notes = [`Names are separated by ${words[separator] ?? quote(separator)}.`];
    const [header = []] = rows;
    const isColumn = (cell: string): boolean => cell === "" || VERTEX_COLUMN.test(cell) || OTHER_COLUMN.test(cell);
    const recurs = (cell: string): boolean => cell !== "" && rows.some((row, n) => n > 0 && row.includes(cell));
    if (
      header.filter((cell) => VERTEX_COLUMN.test(cell)).length > 1 &&
      header.every(isColumn) &&
      !header.some(recurs)
    ) {
      const ignored = header.filter((cell) => OTHER_COLUMN.test(cell)).map(quote);
      notes.push(`The first line is a header${ignored.length > 0 ? `; ignored columns: ${listSome(ignored)}` : ""}.`);
      rows = rows.slice(1).map((row) => row.filter((_, column) => !OTHER_COLUMN.test(header[column] ?? "")));
    }
    const hyperedges = rows.map((row) => row.filter(Boolean));
    if (!hyperedges.some((edge) => edge.length > 1)) {
      throw new InputError("no line holds two vertices; list a hyperedge's vertices on one line, or give --separator");
    }
    return { hyperedges, notes };
  });
}

/** `communities.csv`: a row for each vertex. */
export function encodeCommunities({ vertices, community, outlier }: CommunitiesResult): string {
  const rows = vertices.map((name, vertex) => `${csvField(name)},${community[vertex]},${outlier[vertex]}\n`);
  return `vertex,community,outlier\n${rows.join("")}`;
}
