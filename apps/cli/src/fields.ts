// A file with several fields. Each is cleaned into a hidden folder, and all results move into place at the end.
import { existsSync, readdirSync, rmdirSync, rmSync, statSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { InputError, type Warning } from "@lowrank/core";
import type { Contents, Field } from "@lowrank/io";
import { ArrayOnDisk } from "@lowrank/io/blocks";
import type { TaskFlags } from "./job.js";
import { checkResults, copyFiles, type Delivery, type Job, publish, resultFolder, talks } from "./job.js";
import { type ResultFile, writeFolder } from "./result-folder.js";
import { printLines, printWarnings, toJson } from "./terminal.js";
import { verdict } from "./verdict.js";

type FieldSummary = { readonly name: string; readonly folder: string } & Delivery["summary"];

/** A folder for each field, as near to its name as any file system allows, and apart from the `taken` names. */
export function folderNames(names: readonly string[], taken: readonly string[]): string[] {
  const used = new Set(taken.map((name) => name.toLowerCase()));
  const safe = (part: string): string =>
    [...part]
      .slice(0, 60)
      .join("")
      .replace(/[\p{Cc}<>:"\\|?*]|^[. ]|[. ]$/gu, "_")
      .replace(/^(con|prn|aux|nul|com\d|lpt\d|)(?=\.|$)/i, "$1_");
  return names.map((name) => {
    const [first, ...rest] = name.split("/").map(safe);
    const wanted = [taken.some((other) => other.toLowerCase() === first.toLowerCase()) ? `${first}_` : first, ...rest];
    let folder = wanted.join("/");
    for (let count = 2; used.has(folder.toLowerCase()); count++) folder = `${wanted.join("/")}-${count}`;
    used.add(folder.toLowerCase());
    return folder;
  });
}

/**
 * Each field's own events. `path` is a folder of earlier results, or the file in one field's folder. Fields share their
 * dates and stations, so one list for all would overrule the wrong one.
 */
function eventsByField(path: string | undefined, folders: readonly string[]): (string | undefined)[] {
  if (path === undefined) return [];
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const isIn = (folder: string): boolean => dirname(resolve(path)).endsWith(sep + join(folder));
  const [owner] = folders.filter(isIn).sort((a, b) => b.length - a.length);
  const files = folders.map((folder) =>
    isFolder ? [join(path, folder, "events.csv")].find(existsSync) : folder === owner ? path : undefined,
  );
  if (files.some(Boolean)) return files;
  throw new InputError(
    `${path} is not the events of one of the fields; give --events the folder of the earlier results, or add --variable`,
  );
}

function summarise(fields: readonly FieldSummary[], skipped: readonly Warning[]): object {
  const total = (count: "holesFilled" | "cellsFlagged" | "seconds"): number =>
    fields.reduce((sum, field) => sum + field[count], 0);
  const warnings = fields.flatMap(({ name, warnings: own }) =>
    own.map((warning) => ({ ...warning, message: `${name}: ${warning.message}` })),
  );
  return {
    holesFilled: total("holesFilled"),
    cellsFlagged: total("cellsFlagged"),
    seconds: total("seconds"),
    warnings: [...skipped, ...warnings],
    fields,
  };
}

/** Runs a job for each field. Of several processes, only the one that `leads` is handed results. */
export async function cleanFields<Flags extends TaskFlags>(
  input: string,
  flags: Flags,
  contents: Contents,
  run: (job: Job, flags: Flags) => Promise<void>,
  leads: boolean,
): Promise<void> {
  const folder = resultFolder(input, flags);
  const work = join(folder, ".unfinished");
  const cleaned = new Map<string, ArrayOnDisk>();
  const copies = copyFiles(
    contents,
    flags,
    () => cleaned,
    () => skipped,
  );
  const [finished, summaries, skipped]: [ResultFile[], FieldSummary[], Warning[]] = [[], [], []];
  const reasons: InputError[] = [];
  const summary = (): object => summarise(summaries, skipped);
  const last = flags.write.includes("summary") ? [{ name: "summary.json", content: () => toJson(summary()) }] : [];
  const folders = folderNames(
    contents.fields.map(({ name }) => name),
    [...contents.copies.map(({ name }) => name), "summary.json"],
  );

  const events = eventsByField(flags.events, folders);

  const jobOf = (field: Field, at: number): Job => ({
    input,
    field,
    fieldFolder: folders[at],
    folder: join(work, `${at}`),
    check(names, inputs) {
      const results = names.map((name) => ({ name: `${folders[at]}/${name}` }));
      return checkResults(input, flags, results, inputs);
    },
    async deliver({ files, summary: own, cleaned: fetch }) {
      const values = copies.length > 0 ? fetch() : undefined;
      if (values instanceof ArrayOnDisk) cleaned.set(field.name, values);
      await writeFolder(this.folder, files);
      if (values && "data" in values) cleaned.set(field.name, ArrayOnDisk.store(join(work, `${at}.npy`), values));
      for (const { name } of files)
        finished.push({ name: `${folders[at]}/${name}`, content: () => ({ finishedAt: join(this.folder, name) }) });
      summaries.push({ name: field.name, folder: folders[at], ...own });
      if (talks(flags)) printLines(verdict(own));
    },
    giveUp(reason) {
      reasons.push(reason);
      const cause = reason.message.replace(`${input}: `, "");
      skipped.push({ code: "field-skipped", message: `${field.description} is left as it came: ${cause}` });
    },
  });

  const existed = existsSync(folder);
  let resumable = false;
  if (leads) await checkResults(input, flags, [...copies, ...last]);
  try {
    for (const [at, field] of contents.fields.entries()) {
      if (leads && talks(flags)) printLines([`Field ${at + 1} of ${contents.fields.length}: ${field.description}.`]);
      await run(jobOf(field, at), { ...flags, variable: field.name, events: events[at] }).catch((error) => {
        resumable = existsSync(join(work, `${at}`, ".unfinished"));
        throw error;
      });
    }
    if (!leads) return;
    if (summaries.length === 0) throw reasons[0];
    printWarnings(skipped);
    await publish(input, flags, [...copies, ...finished, ...last], { toJSON: summary }, []);
  } finally {
    for (const array of cleaned.values()) array.close();
    if (leads && !resumable) rmSync(work, { recursive: true, force: true, maxRetries: 3 });
    if (leads && !existed && existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
  }
}
