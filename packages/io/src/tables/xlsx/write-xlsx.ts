import { utf8 } from "../../bytes/views.js";
import { writeZip } from "../../bytes/zip.js";
import type { Chunks } from "../../dataset.js";
import type { Table } from "../table.js";
import { movesRows } from "../table.js";
import { followRows } from "./follow.js";
import { CannotFollow, Moves } from "./moves.js";
import { linksOf, readPart, readSheet, type Sheet, type Workbook } from "./workbook.js";
import { type SheetResult, SheetWriter } from "./write-sheet.js";
import { attributesWithout, elements, removeElements, type XmlElement } from "./xml.js";

/** A list of the cells with formulas, which Excel makes anew. */
const CHAIN = "xl/calcChain.xml";
const POINTS_AT_ROWS =
  /^xl\/(workbook\.xml|(tables|charts|drawings|threadedComments|pivotTables|ctrlProps)\/[^/]+|.*(comment|pivotCacheDefinition)[^/]*\.xml)$/i;

/** The results of formulas that the file holds are out of date, so whatever opens it is asked to compute them. */
function withRecalculation(xml: string): string {
  const prefix = /<(\w+:)?sheets\b/.exec(xml)?.[1] ?? "";
  const [own] = elements(xml, "calcPr");
  const settings = `<${prefix}calcPr${own ? attributesWithout(own, "fullCalcOnLoad") : ""} fullCalcOnLoad="1"/>`;
  const before = ["sheets", "functionGroups", "externalReferences", "definedNames"].flatMap((name) =>
    elements(xml, name),
  );
  const end = Math.max(...before.map((element) => element.end));
  return xml.slice(0, own?.start ?? end) + settings + xml.slice(own?.end ?? end);
}

/** The parts that change, by their paths. */
async function changedParts(book: Workbook, results: ReadonlyMap<Sheet, SheetResult>): Promise<Map<string, string>> {
  const { members } = book;
  const moves = new Moves(Array.from(results, ([{ name }, { table }]) => [name, table] as const));
  const parts = new Map<string, string>();
  for (const [sheet, result] of results) parts.set(sheet.path, new SheetWriter(book, sheet, moves, result).write());
  if (moves.isEmpty) return parts;
  if (members.some(({ name }) => name === "xl/vbaProject.bin")) throw new CannotFollow("its macros may name cells");

  const homes = new Map<string, string>();
  for (const entry of book.sheets) {
    for (const { path } of await linksOf(members, entry.path)) homes.set(path, entry.name);
    if (!parts.has(entry.path))
      parts.set(entry.path, new SheetWriter(book, await readSheet(book, entry), moves).write());
  }
  for (const { name } of members) {
    if (parts.has(name) || !(POINTS_AT_ROWS.test(name) || (homes.has(name) && /\.[xv]ml$/.test(name)))) continue;
    const xml = await readPart(members, name);
    const followed = followRows(xml, homes.get(name), moves);
    if (followed !== xml) parts.set(name, followed);
  }
  return parts;
}

/** What in the workbook could not follow the rows that a table adds or sorts, if anything. */
export async function whyRowsStay(book: Workbook, sheet: Sheet, table: Table): Promise<string | undefined> {
  if (!movesRows(table)) return undefined;
  try {
    await changedParts(book, new Map([[sheet, { table, output: "cleaned", values: table.data }]]));
    return undefined;
  } catch (error) {
    if (error instanceof CannotFollow) return error.message;
    throw error;
  }
}

/** The workbook with results in some of its sheets. All else stays as it is, or follows its rows. */
export async function writeXlsx(book: Workbook, results: ReadonlyMap<Sheet, SheetResult>): Promise<Chunks> {
  const { members } = book;
  const parts = await changedParts(book, results);
  const change = async (path: string, edit: (xml: string) => string): Promise<void> =>
    void parts.set(path, edit(parts.get(path) ?? (await readPart(members, path))));
  const isChain = ({ attributes }: XmlElement): boolean => attributes.includes("calcChain");
  await change("[Content_Types].xml", (xml) => removeElements(xml, "Override", isChain));
  await change("xl/_rels/workbook.xml.rels", (xml) => removeElements(xml, "Relationship", isChain));
  await change("xl/workbook.xml", withRecalculation);
  const entries = [];
  for (const { name, copy } of members) {
    const xml = parts.get(name);
    if (!name.endsWith("/") && name !== CHAIN) entries.push(await copy(xml === undefined ? undefined : [utf8(xml)]));
  }
  return writeZip(entries);
}
