import type { AxisHint } from "@lowrank/core";
import type { Field } from "../../contents.js";
import type { ReadOptions } from "../../dataset.js";
import { checkAxes, checkShape } from "../../limits.js";
import { arrayDataset, missingNumbers } from "../array-dataset.js";
import { wholeBox } from "../boxes.js";
import { npyWriter } from "../npy.js";
import { chooseVariables, fieldsOf } from "../variables.js";
import { describeAxis, isTimeAxis } from "./axes.js";
import { withStructuralBlanks } from "./blanks.js";
import { Packing } from "./packing.js";
import { type AttributedVariable, listedBy, type Reader, type Store, textOf } from "./variable.js";

/** Flags, coordinates, and what a standard name's modifier marks as an error or a count. */
function isDescription(variable: AttributedVariable): boolean {
  return (
    ["flag_values", "flag_masks", "flag_meanings", "cf_role"].some((name) => name in variable.attributes) ||
    /\s|_(flag|mask)$|^(latitude|longitude|time|cell_area)$/.test(textOf(variable, "standard_name")) ||
    /^degrees?_?(north|east|N|E)$|\ssince\s/.test(textOf(variable, "units"))
  );
}

const SPEAKS_OF_ANOTHER =
  /err|uncert|accura|precis|bias|deviat|varian|spread|confid|quality|status|flag|count|number|weight|limit|sampl|source|coverage|(^|[_ ])(n|n?obs|num|s[de]|std\w*|var|unc|rms\w*|sigma)($|[_ ])/i;

/** An ancillary variable may be a reading that another is derived from, as salinity is from temperature. */
function isOwnReading(variable: AttributedVariable, variables: readonly AttributedVariable[]): boolean {
  const { name, type, attributes } = variable;
  const isQuantity = "units" in attributes && (type?.startsWith("float") || "scale_factor" in attributes);
  const extendsOwner = variables.some(
    (owner) => name.startsWith(owner.name) && listedBy(owner, "ancillary_variables").includes(name),
  );
  return isQuantity && !extendsOwner && !SPEAKS_OF_ANOTHER.test(`${name} ${textOf(variable, "long_name")}`);
}

/** The variable that was asked for, or every field. */
export function chooseFields<V extends AttributedVariable>(
  { variables }: Store<V>,
  options: ReadOptions,
): { chosen: V[]; notes: string[] } {
  const listed = (...attributes: string[]): Set<string> =>
    new Set(variables.flatMap((variable) => attributes.flatMap((attribute) => listedBy(variable, attribute))));
  const coordinates = listed("bounds", "climatology", "coordinates");
  const [companions, ancillary] = [listed("cell_measures", "formula_terms"), listed("ancillary_variables")];
  for (const variable of variables)
    if (ancillary.has(variable.name) && !isOwnReading(variable, variables)) companions.add(variable.name);
  const dimensions = new Set(variables.flatMap((variable) => variable.dimensions));
  const vectors = variables.filter(({ shape }) => shape.length === 1);
  return chooseVariables(
    variables.map((variable) => ({
      ...variable,
      auxiliary: coordinates.has(variable.name),
      describesOthers:
        variable.describesOthers ||
        companions.has(variable.name) ||
        dimensions.has(variable.name) ||
        isDescription(variable),
      hasTime: variable.shape.some((_, axis) => isTimeAxis(vectors, variable, axis)),
    })),
    options.variable,
  );
}

export async function describeAxes<V extends AttributedVariable>(
  { variables }: Store<V>,
  field: V,
  reader: Reader<V>,
): Promise<AxisHint[]> {
  checkAxes(field.shape.length);
  const axes = [];
  for (const axis of field.shape.keys()) axes.push(await describeAxis(variables, field, axis, reader));
  return axes;
}

/** The fields of a store. Each is read when its turn comes. */
export function storeFields<V extends AttributedVariable>(store: Store<V>, options: ReadOptions): Field[] {
  const { chosen, notes: shared } = chooseFields(store, options);
  return fieldsOf(chosen, (field) =>
    store.open(async (reader) => {
      checkShape(field.shape);
      const [axes, notes] = [await describeAxes(store, field, reader), [...shared]];
      const elements = await reader.elements(field, wholeBox(field.shape));
      const stored = new Packing(field).unpack(elements, true, missingNumbers(options), notes);
      const source = { format: store.format, stored, axes, notes, writers: () => [npyWriter] };
      return withStructuralBlanks(arrayDataset(source, options), options);
    }),
  );
}
