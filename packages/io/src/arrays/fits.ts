// The images of a FITS file, by version 4.0 of the standard: headers of 80-letter cards, and big-endian data in blocks.
import { sizeOf } from "@lowrank/core";
import { latin1, utf8 } from "../bytes/views.js";
import { type CleanedFields, type Contents, copyName, type Warn, wholeOf } from "../contents.js";
import type { ReadOptions } from "../dataset.js";
import { corrupt, take } from "../faults.js";
import { checkAxes } from "../limits.js";
import { Packing } from "./conventions/packing.js";
import { storeFields } from "./conventions/store.js";
import type { AttributedVariable, Store } from "./conventions/variable.js";
import { bigEndianBytes, type ElementType, elementsOf, type StoredArray } from "./stored.js";

const [CARD, BLOCK] = [80, 2880];
const TYPES: Record<string, ElementType> = {
  8: "uint8",
  16: "int16",
  32: "int32",
  64: "int64",
  "-32": "float32",
  "-64": "float64",
};
/** The extensions that say how far another's pixels can be trusted. */
const DESCRIBING_NAME = /^(err|uncert|i?var|sig|rms|dq|qual|wht|weight|samp|time|con|ctx|exp)/i;
/** The cards that hold only while the data does not change. */
const STALE_CARDS = ["CHECKSUM", "DATASUM", "DATAMIN", "DATAMAX"];

/** A header with its data. */
interface Unit extends AttributedVariable {
  readonly type: ElementType;
  readonly cards: ReadonlyMap<string, { value: string; at: number }>;
  readonly start: number;
  readonly size: number;
}

function readUnit(bytes: Uint8Array, from: number, taken: readonly string[]): Unit {
  const cards = new Map<string, { value: string; at: number }>();
  let at = from;
  for (let key = ""; key !== "END"; at += CARD) {
    const card = latin1(take(bytes, at, CARD, "a FITS header"));
    const [, quoted, plain] = /^.{8}= *(?:'([^']*)'|([^/]*))/.exec(card) ?? [];
    key = card.slice(0, 8).trim();
    if (!cards.has(key)) cards.set(key, { value: (quoted ?? plain ?? "").trim(), at });
  }
  const text = (key: string): string => cards.get(key)?.value ?? "";
  const number = (key: string): number | undefined => (text(key) ? Number(text(key).replace(/d/i, "e")) : undefined);
  const [type, order = Number.NaN] = [TYPES[text("BITPIX")], number("NAXIS")];
  checkAxes(order);
  const shape = Array.from({ length: order }, (_, axis) => number(`NAXIS${order - axis}`) ?? Number.NaN);
  const cells = (number("GCOUNT") ?? 1) * ((number("PCOUNT") ?? 0) + (order > 0 ? sizeOf(shape) : 0));
  if (!type || !Number.isInteger(order) || !shape.every(Number.isInteger) || !(cells >= 0))
    throw corrupt("a FITS header has impossible sizes");
  const kind = text("XTENSION") || "IMAGE";
  const given = text("EXTNAME") || (from === 0 ? "PRIMARY" : "IMAGE");
  const other = text("ZIMAGE") === "T" ? "a compressed FITS image, which funpack unpacks" : "a FITS table";
  return {
    name: taken.includes(given) ? `${given}_${taken.length}` : given,
    shape,
    type,
    unusable: kind !== "IMAGE" || text("GROUPS") === "T" ? other : order === 0 ? "a FITS header alone" : undefined,
    describesOthers: DESCRIBING_NAME.test(given),
    attributes: {
      scale_factor: number("BSCALE"),
      add_offset: number("BZERO"),
      _FillValue: type.startsWith("float") ? undefined : number("BLANK"),
    },
    floating: [],
    dimensions: shape.map((_, axis) => (order > 1 ? ["column", "row"][order - 1 - axis] : undefined)),
    chunk: shape,
    cards,
    start: Math.ceil(at / BLOCK) * BLOCK,
    size: (cells * Math.abs(Number(text("BITPIX")))) / 8,
  };
}

export function readFits(fileName: string, bytes: Uint8Array, options: ReadOptions): Contents {
  const units: Unit[] = [];
  for (let at = 0; at === 0 || latin1(bytes.subarray(at, at + 8)) === "XTENSION"; ) {
    const unit = readUnit(
      bytes,
      at,
      units.map(({ name }) => name),
    );
    take(bytes, unit.start, unit.size, "the FITS data");
    units.push(unit);
    at = unit.start + Math.ceil(unit.size / BLOCK) * BLOCK;
  }
  const elements = ({ type, shape, start, size }: Unit): StoredArray => ({
    type,
    shape,
    data: elementsOf(bytes.subarray(start, start + size), type, false),
  });
  const encode = (cleaned: CleanedFields, warn?: Warn): Uint8Array[] => {
    const copy = bytes.slice();
    for (const unit of units) {
      const [field, packing] = [cleaned.get(unit.name), new Packing(unit)];
      const changed = field && packing.repack(elements(unit), wholeOf(field));
      packing.finish(warn);
      if (!changed) continue;
      copy.set(bigEndianBytes(changed.data), unit.start);
      for (const card of STALE_CARDS.flatMap((key) => unit.cards.get(key) ?? []))
        copy.set(utf8(" ".repeat(CARD)), card.at);
    }
    return [copy];
  };
  const store: Store<Unit> = { format: "FITS", variables: units, open: (job) => job({ elements, texts: () => [] }) };
  return {
    fields: storeFields(store, options),
    copies: [{ name: copyName(fileName, ["fits", "fit", "fts"]), encode }],
  };
}
