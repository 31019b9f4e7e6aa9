import type { KindName, SchemaPatch } from "@lowrank/core";
import { readSchema } from "@lowrank/io";
import { readBytes } from "@lowrank/io/node";
import type { Command } from "commander";

/** A schema with the kind that `--kind` names, if it names one. */
export function withKind(schema: SchemaPatch, kind: KindName | undefined): SchemaPatch {
  // The axes of a whole schema go with its own kind.
  const isOverruled = kind && schema.kind && kind !== schema.kind;
  return { ...schema, kind: kind ?? schema.kind, ...(isOverruled && { axes: [] }) };
}

/** Puts what `--schema` and `--kind` say in place of the file's name, which stays as `schemaFile`. */
export async function loadSchema(command: Command): Promise<void> {
  const { schema: path, kind } = command.opts<{ schema?: string; kind?: KindName }>();
  if (path === undefined && !kind) return;
  const schema = path === undefined ? {} : await readSchema(path, await readBytes(path));
  command.setOptionValue("schemaFile", path);
  command.setOptionValue("schema", withKind(schema, kind));
}
