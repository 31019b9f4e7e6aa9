// Events that were found a box at a time, by several processes.
import { stridesOf } from "../arrays/shape.js";
import type { Passes } from "../blocks/passes.js";
import { EventList, MOST_EVENTS, type Stretch } from "./events.js";
import { EVENT_ACTIONS, EVENT_KINDS } from "./findings.js";

const WIDTH = 7;

/** Every process's weightiest events, in each process. */
async function gathered({ team }: Passes, own: readonly Stretch[]): Promise<Stretch[]> {
  const all = new EventList();
  for (let owner = 0; owner < team.size; owner++) {
    const rows = new Float64Array(WIDTH * MOST_EVENTS);
    for (const [n, { cells, firstCell, lastCell, kind, action, score, size }] of (owner === team.index
      ? own
      : []
    ).entries())
      rows.set(
        [cells, firstCell, lastCell, EVENT_KINDS.indexOf(kind), EVENT_ACTIONS.indexOf(action), score, size],
        WIDTH * n,
      );
    await team.sum(rows);
    for (let at = 0; rows[at] > 0; at += WIDTH) {
      const [cells, firstCell, lastCell, kind, action, score, size] = rows.subarray(at, at + WIDTH);
      all.add({ cells, firstCell, lastCell, kind: EVENT_KINDS[kind], action: EVENT_ACTIONS[action], score, size });
    }
  }
  return all.weightiest();
}

/** Lone cells in a row make a stretch of no known kind. Otherwise the longer piece names it. */
function joined(first: Stretch, second: Stretch): Stretch {
  const { kind } = first.cells >= second.cells ? first : second;
  return {
    ...first,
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
    const continues = earlier?.action === piece.action;
    if (continues) endingAt.delete(earlier.lastCell);
    endingAt.set(piece.lastCell, continues ? joined(earlier, piece) : piece);
  }
  const events = new EventList();
  for (const stretch of endingAt.values()) events.add(stretch);
  return { stretches: events.weightiest(), joins: pieces.length - endingAt.size };
}
