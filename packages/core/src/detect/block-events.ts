// Events that were found a box at a time, by several processes.

import { stridesOf } from "../arrays/shape.js";
import type { Passes } from "../blocks/passes.js";
import { EVENT_ACTIONS, EVENT_KINDS, EVENT_ORIGINS } from "./candidates.js";
import { EventList, MOST_EVENTS, type Stretch } from "./events.js";

const WIDTH = 12;
/** The numbers that hold a list of events, so that processes can pass it on as a sum. */
export const EVENT_NUMBERS = WIDTH * MOST_EVENTS;

export function writeEvents(events: readonly Stretch[], rows: Float64Array): void {
  for (const [n, event] of events.entries()) {
    const { cells, firstCell, lastCell, score, probability = -1, size, observed, expected } = event;
    const codes = [
      EVENT_KINDS.indexOf(event.kind),
      EVENT_ACTIONS.indexOf(event.action),
      EVENT_ORIGINS.indexOf(event.by),
      +!!event.isRegion,
    ];
    rows.set([cells, firstCell, lastCell, score, probability, size, observed, expected, ...codes], WIDTH * n);
  }
}

export function readEvents(rows: Float64Array): Stretch[] {
  const events: Stretch[] = [];
  for (let at = 0; rows[at] > 0; at += WIDTH) {
    const [cells, firstCell, lastCell, score, chance, size, observed, expected, kind, action, by, isRegion] =
      rows.subarray(at, at + WIDTH);
    const named = {
      kind: EVENT_KINDS[kind],
      action: EVENT_ACTIONS[action],
      by: EVENT_ORIGINS[by],
      isRegion: isRegion === 1,
    };
    events.push({
      cells,
      firstCell,
      lastCell,
      score,
      probability: chance < 0 ? undefined : chance,
      size,
      observed,
      expected,
      ...named,
    });
  }
  return events;
}

/** The events of a box, by their cells in the whole array. */
export const located = (events: readonly Stretch[], locate: (cell: number) => number): Stretch[] =>
  events.map((event) => ({ ...event, firstCell: locate(event.firstCell), lastCell: locate(event.lastCell) }));

/** Every process's weightiest events, in each process. */
async function gathered({ team }: Passes, own: readonly Stretch[]): Promise<Stretch[]> {
  const all = new EventList();
  for (let owner = 0; owner < team.size; owner++) {
    const rows = new Float64Array(EVENT_NUMBERS);
    if (owner === team.index) writeEvents(own, rows);
    await team.sum(rows);
    for (const event of readEvents(rows)) all.add(event);
  }
  return all.weightiest();
}

/** Lone cells in a row make a stretch of no known kind. Otherwise the longer piece names it. */
function joined(first: Stretch, second: Stretch): Stretch {
  const { kind } = first.cells >= second.cells ? first : second;
  const meanOf = (name: "observed" | "expected"): number =>
    (first.cells * first[name] + second.cells * second[name]) / (first.cells + second.cells);
  return {
    ...first,
    observed: meanOf("observed"),
    expected: meanOf("expected"),
    lastCell: second.lastCell,
    cells: first.cells + second.cells,
    kind: kind === "spike" ? "other" : kind,
    score: Math.max(first.score, second.score),
    size: first.size + second.size,
  };
}

/** The weightiest events of all processes, with the pieces joined that the edge of a box cut apart, and the number of joins. */
export async function joinEvents(
  passes: Passes,
  own: readonly Stretch[],
  axis: number,
): Promise<{ stretches: Stretch[]; joins: number }> {
  const { shape } = passes;
  const stride = stridesOf(shape)[axis];
  const pieces = (await gathered(passes, own)).sort((a, b) => a.firstCell - b.firstCell);
  const endingAt = new Map<number, Stretch>();
  for (const piece of pieces) {
    const isFirstStep = Math.floor(piece.firstCell / stride) % shape[axis] === 0;
    const earlier = isFirstStep ? undefined : endingAt.get(piece.firstCell - stride);
    const continues = earlier?.action === piece.action && earlier.by === piece.by && !earlier.isRegion;
    if (continues) endingAt.delete(earlier.lastCell);
    endingAt.set(piece.lastCell, continues ? joined(earlier, piece) : piece);
  }
  const events = new EventList();
  for (const stretch of endingAt.values()) events.add(stretch);
  return { stretches: events.weightiest(), joins: pieces.length - endingAt.size };
}
