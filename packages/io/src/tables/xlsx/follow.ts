// All in a workbook, other than its cells, that points at rows: names, tables, comments, charts, rules and the like.
import { CannotFollow, type Moves, type RowMoves } from "./moves.js";
import { attribute, changeAttributes, changeElements, elements, escapeXml, unescapeXml } from "./xml.js";

const FORMULAS = "f|formula[12]?|definedName|calculatedColumnFormula|totalsRowFormula";
/** These belong to one cell, and go with it even when rows are sorted. */
const OF_ONE_CELL = "comment|threadedComment|hyperlink|mergeCell";
const AREAS =
  "dimension|table|autoFilter|sortState|sortCondition|conditionalFormatting|dataValidation|ignoredError|protectedRange";

const asText = (change: (text: string) => string) => (xml: string) => {
  const text = unescapeXml(xml);
  const changed = change(text);
  return changed === text ? xml : escapeXml(changed);
};

/** The box of a comment, in the old language of drawings, whose rows count from 0. */
function followShapes(xml: string, rows: RowMoves): string {
  return changeElements(xml, "ClientData", (data) => {
    const [own] = elements(data, "Row");
    const shift = own ? rows.row(Number(own.content) + 1) - 1 - Number(own.content) : 0;
    const moved = (anchor: string): string =>
      anchor
        .split(",")
        .map((part, at) => (at % 4 === 2 ? ` ${Math.max(0, Number(part) + shift)}` : part))
        .join(",");
    return changeElements(
      changeElements(data, "Row", (row) => String(Number(row) + shift)),
      "Anchor",
      moved,
    );
  });
}

/** A picture or chart keeps its size, and moves with the row at its top. */
function followAnchors(xml: string, rows: RowMoves): string {
  return changeElements(xml, "twoCellAnchor|oneCellAnchor|anchor", (anchor) => {
    const top = Number(elements(anchor, "row")[0]?.content);
    return changeElements(anchor, "row", (row) => String(Number(row) + rows.rowUnsorted(top + 1) - 1 - top));
  });
}

/** A part of the workbook, which belongs to the sheet `home` if to any. Of a sheet's own part, all but its cells. */
export function followRows(xml: string, home: string | undefined, moves: Moves): string {
  if (moves.isEmpty) return xml;
  if (/<(\w+:)?Fmla|\sfmla(Link|Range)=/.test(xml)) throw new CannotFollow("a control is linked to cells");
  const formula = asText((text) => moves.follow(text, home));
  let result = changeAttributes(changeElements(xml, FORMULAS, formula), "hyperlink", "location", formula);
  result = changeAttributes(result, "cfvo", "val", formula);
  result = changeAttributes(result, "worksheetSource", "ref", (area, source) =>
    attribute(source, "id") ? area : moves.follow(area, unescapeXml(attribute(source, "sheet") ?? "")),
  );
  const rows = moves.of(home);
  if (!rows) return result;
  if (/<(\w+:)?(pivotTableDefinition|scenarios)\b/.test(xml))
    throw new CannotFollow("the sheet holds a pivot table or scenarios");
  result = changeAttributes(result, OF_ONE_CELL, "ref", (area) => moves.follow(area, home, true));
  result = changeAttributes(result, AREAS, "ref|sqref", formula);
  result = changeElements(result, "sqref", formula);
  result = changeElements(result, "rowBreaks", (list) =>
    changeAttributes(list, "brk", "id", (row) => String(rows.rowUnsorted(Number(row)))),
  );
  return followAnchors(followShapes(result, rows), rows);
}
