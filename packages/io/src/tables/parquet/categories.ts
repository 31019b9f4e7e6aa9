// Arrow takes the levels of a categorical column, and their order, from its dictionary page. The libraries' own entry
// points neither show that page nor take one, so this uses the modules beneath them.
import type { ColumnChunk, SchemaElement } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { readPlain } from "hyparquet/src/plain.js";
import { compressors } from "hyparquet-compressors";
import type { ParquetWriter } from "hyparquet-writer";
import { writeDataPageV2 } from "hyparquet-writer/src/datapage.js";
import { writeDictionaryPage } from "hyparquet-writer/src/dictionary.js";
import { viewOf } from "../../bytes/views.js";
import type { ParquetFile } from "./file.js";

/** The entries of a text column's first dictionary, by their texts. */
export type Levels = ReadonlyMap<unknown, number>;

export function readLevels({ buffer, metadata }: ParquetFile, name: string): Levels | undefined {
  const chunk = metadata.row_groups[0]?.columns.find(
    ({ meta_data }) => meta_data?.path_in_schema[0] === name,
  )?.meta_data;
  if (!chunk) return undefined;
  const reader = { view: new DataView(buffer), offset: Number(chunk.dictionary_page_offset || chunk.data_page_offset) };
  const { dictionary_page_header: header, compressed_page_size, uncompressed_page_size } = parquetHeader(reader);
  if (!header) return undefined;
  const packed = new Uint8Array(buffer, reader.offset, compressed_page_size);
  const page = decompressPage(packed, uncompressed_page_size, chunk.codec, compressors);
  const entries = readPlain(
    { view: viewOf(page), offset: 0 },
    "BYTE_ARRAY",
    header.num_values,
    undefined,
  ) as Uint8Array[];
  const decoder = new TextDecoder();
  const levels = new Map(entries.map((entry, level) => [decoder.decode(entry), level]));
  return levels.size > 0 && levels.size === entries.length ? levels : undefined;
}

/** Writes a chunk whose dictionary is `levels`, used or not. Every value that is not null must be among them. */
export function writeCategories(
  { writer, schema, codec, compressors: packers }: ParquetWriter,
  element: SchemaElement,
  levels: Levels,
  values: readonly unknown[],
): ColumnChunk {
  const column = {
    columnName: element.name,
    element,
    schemaPath: [schema[0], element],
    codec,
    compressors: packers,
  } as never;
  const start = writer.offset;
  const encoder = new TextEncoder();
  let size = writeDictionaryPage(
    writer,
    column,
    Array.from(levels.keys(), (text) => encoder.encode(String(text))),
  );
  const dataStart = writer.offset;
  const isOptional = element.repetition_type === "OPTIONAL";
  const pageData = {
    values: values.map((value) => levels.get(value)),
    definitionLevels: isOptional ? values.map((value) => Number(value !== null)) : [],
    repetitionLevels: [],
    maxDefinitionLevel: Number(isOptional),
  };
  size += writeDataPageV2({ writer, column, encoding: "RLE_DICTIONARY", pageData });
  return {
    file_offset: BigInt(start),
    meta_data: {
      type: "BYTE_ARRAY",
      encodings: ["PLAIN", "RLE_DICTIONARY"],
      path_in_schema: [element.name],
      codec,
      num_values: BigInt(values.length),
      total_compressed_size: BigInt(writer.offset - start),
      total_uncompressed_size: BigInt(size),
      data_page_offset: BigInt(dataStart),
      dictionary_page_offset: BigInt(start),
    },
  };
}
