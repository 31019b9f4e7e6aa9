// Fills a dataset's categories from its cleaned numbers. The classes go with those numbers to whatever writes them.
import {
  type CategoryCodes,
  type CleanResult,
  categoryModel,
  InputError,
  modelFromArrays,
  modelToArrays,
  type NdArray,
  type NumericArray,
  type Warning,
} from "@lowrank/core";
import { utf8 } from "./bytes/views.js";
import type { CategoryColumn, Dataset } from "./dataset.js";
import { quote } from "./faults.js";

/** More are names or free text. */
const MOST_CLASSES = 100;

const fills = new WeakMap<NumericArray, readonly CategoryColumn[]>();

/** The classes that go with the numbers of `cleaned` or of a draw. Each column has them at its holes alone. */
export const filledCategories = (numbers: NumericArray): readonly CategoryColumn[] => fills.get(numbers) ?? [];

/** What a model's trees refer to: the columns of numbers, and the columns of categories with their classes. */
interface Names {
  readonly numbers: readonly string[];
  readonly categories: readonly { readonly name: string; readonly classes: readonly string[] }[];
}

function numberNames({ axes, shape, categories = [] }: Dataset, cells: number): string[] {
  const width = cells / categories[0].texts.length;
  const label = width === shape.at(-1) ? axes.at(-1)?.label : undefined;
  return Array.from({ length: width }, (_, column) => (width > 1 && label?.(column)) || String(column));
}

function classesOf({ name, texts }: CategoryColumn): Names["categories"][number] {
  const classes = [...new Set(texts)].filter((text) => text !== null).sort();
  if (classes.length > MOST_CLASSES)
    throw new InputError(
      `${quote(name)} has ${classes.length} different texts, and a category may have ${MOST_CLASSES}; leave it out`,
    );
  return { name, classes };
}

function savedNames({ data }: NdArray): Names {
  try {
    const { numbers, categories }: Names = JSON.parse(new TextDecoder().decode(new Uint8Array(data)));
    return {
      numbers: numbers.map(String),
      categories: categories.map(({ name, classes }) => ({ name, classes: classes.map(String) })),
    };
  } catch {
    throw new InputError('the model is damaged: its array "categories" is wrong. Fit it again');
  }
}

const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** Fills the categories that go with a result's numbers. Its model learns them, and its summary tells of them. */
export function withCategories(dataset: Dataset, result: CleanResult, seed = 0): CleanResult {
  const { categories: columns = [] } = dataset;
  const [before, rows] = [modelToArrays(result.model), columns[0].texts.length];
  const own = numberNames(dataset, result.cleaned.data.length);
  const names = before.categories
    ? savedNames(before.categories)
    : { numbers: own, categories: columns.map(classesOf) };
  const places = names.numbers.map((name, at) => (own[at] === name ? at : own.indexOf(name)));
  const aligned = ({ data }: NdArray): NdArray => ({
    shape: [rows, places.length],
    data: new Float64Array(rows * places.length).map((_, n) => {
      const place = places[n % places.length];
      return place < 0 ? Number.NaN : data[Math.floor(n / places.length) * own.length + place];
    }),
  });
  const given = names.categories.map(({ name }) => columns.find((column) => column.name === name)?.texts);
  const coded = names.categories.map(({ classes }, at): CategoryCodes => {
    const codes = new Map<unknown, number>(classes.map((text, code) => [text, code]));
    return { classes: classes.length, codes: new Int32Array(rows).map((_, row) => codes.get(given[at]?.[row]) ?? -1) };
  });
  const model = categoryModel(aligned(result.cleaned), coded, { seed, arrays: before.categories && before });

  for (const [draw, numbers] of [result.cleaned, ...(result.draws ?? [])].entries()) {
    const filled = model.fill(aligned(numbers), coded, draw > 0 ? seed + draw : undefined);
    // A class that the model does not know is no hole.
    const atHoles = names.categories.map(({ name, classes }, at) => ({
      name,
      texts: Array.from(filled[at], (code, row) => (given[at]?.[row] === null ? (classes[code] ?? null) : null)),
    }));
    fills.set(numbers.data, atHoles);
  }

  const [notes, warnings]: [string[], Warning[]] = [[], [...result.summary.warnings]];
  for (const [at, { name, texts }] of filledCategories(result.cleaned.data).entries()) {
    const [count, { own: right, commonest }] = [texts.filter((text) => text !== null).length, model.accuracies[at]];
    if (count === 0) continue;
    notes.push(`Filled ${count} of ${quote(name)} with classes, of which about ${percent(right)} should be right.`);
    if (right <= commonest && right < 1) {
      const message = `The other columns do not tell the classes of ${quote(name)}, so its fills are no better than its commonest class.`;
      warnings.push({ code: "guessed-category", message });
    }
  }
  const data = utf8(JSON.stringify(names));
  const arrays = { ...before, ...model.arrays, categories: { data, shape: [data.length] } };
  // The result's arrays are formed only when they are read, so it is not copied.
  return Object.assign(result, {
    model: before.categories ? result.model : modelFromArrays(arrays),
    summary: { ...result.summary, notes, warnings },
  });
}
