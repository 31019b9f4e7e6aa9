// The life of an event: it opens on a match, grows while the readings go on like it, and closes when they stop.

import { reasonFor } from "../detect/reasons.js";
import type { Setting } from "./setting.js";
import { type Fault, MARK, type State } from "./state.js";
import type { LiveEvent } from "./types.js";

export type Finding = Pick<Fault, "series" | "kind" | "action" | "score" | "probability"> & {
  /** The numbers of its first step, and of the one after its last. */
  readonly start: number;
  readonly end: number;
};

/** So many sound readings in a row end a fault. Noise crosses the truth by chance. */
const CALM = { noise: 4, shift: 2, scale: 2, drift: 2, other: 2, spike: 1, stuck: 1, range: 1 };
/** The weight of the latest misfit in a fault's offset. */
const FOLLOWING = 0.3;
/** A series that stays away for more readings has not spiked. */
const LONGEST_SPIKE = 3;

const markOf = ({ kind, action }: Pick<Fault, "kind" | "action">): number =>
  action === "kept" && kind !== "range" ? MARK.suspect : kind === "spike" ? MARK.spike : MARK.fault;

export class Faults {
  private changes = new Map<Fault, LiveEvent["phase"][]>();

  constructor(
    private readonly state: State,
    private readonly setting: Setting,
    private readonly expectedAt: (step: number, series: number) => number,
    private readonly onMark: (step: number) => void,
  ) {}

  /** A series may have one of each, since a spike is ruled on some rows later than a fault that lasts. */
  openIn(series: number, isSpike: boolean): Fault | undefined {
    return this.state.open.find((fault) => fault.series === series && (fault.kind === "spike") === isSpike);
  }

  private note(fault: Fault, phase: LiveEvent["phase"]): void {
    const phases = this.changes.get(fault) ?? [];
    this.changes.set(fault, phase === "grew" && phases.length > 0 ? phases : [...phases, phase]);
  }

  /** Adds the reading at a step. It may be the fault's own already, under a milder mark. */
  private take(fault: Fault, number: number): void {
    const { steps, first, pending } = this.state;
    const [{ given, marks, label }, { series }] = [steps[number - first], fault];
    const [before, expected] = [marks[series], this.expectedAt(number, series)];
    if (Number.isNaN(given[series])) return;
    marks[series] = Math.max(before, markOf(fault));
    fault.missed += +(number < pending && before < MARK.spike && marks[series] >= MARK.spike);
    if (marks[series] === before) return;
    this.onMark(number);
    this.note(fault, "grew");
    if (before !== MARK.sound) return;
    if (number <= fault.first) Object.assign(fault, { first: number, start: label });
    if (number >= fault.last) Object.assign(fault, { last: number, end: label, calm: 0 });
    fault.cells++;
    fault.observed += given[series];
    fault.expected += expected || 0;
    const misfit = given[series] - expected || 0;
    fault.offset += Math.max(FOLLOWING, 1 / fault.cells) * (misfit - fault.offset);
  }

  /** Opens an event, or revises the one that is open at its steps. */
  enter({ start, end, ...finding }: Finding): void {
    const { state } = this;
    const { series, kind, action } = finding;
    const [lasting, spike] = [this.openIn(series, false), this.openIn(series, true)];
    const isLike = kind === "spike" ? spike?.action === action : spike && spike.last >= start;
    let fault = (kind === "spike" ? undefined : lasting) ?? (isLike ? spike : undefined);
    if (kind === "spike" && fault && fault.cells >= LONGEST_SPIKE) return;
    if (kind === "spike" && spike && !fault) this.close(spike);
    if (fault?.action === "replaced" && action === "kept") return;
    // It reaches back to the model's history, or to the readings of another event, and no further.
    const isFree = (number: number): boolean => {
      const step = state.steps[number - state.first];
      const isOwn = fault !== undefined && number >= fault.first && number <= fault.last;
      return Number.isNaN(step.given[series]) || (step.label !== "" && (isOwn || step.marks[series] === MARK.sound));
    };
    let from = end;
    while (from > start && isFree(from - 1)) from--;
    while (from < end && Number.isNaN(state.steps[from - state.first].given[series])) from++;
    if (from === end) return;
    if (!fault) {
      const sums = { cells: 0, missed: 0, observed: 0, expected: 0, offset: 0, calm: 0 };
      fault = { ...finding, ...sums, id: ++state.eventCount, first: from, last: from, start: "", end: "" };
      state.open.push(fault);
      this.note(fault, "opened");
    }
    Object.assign(fault, finding);
    for (let number = from; number < end; number++) this.take(fault, number);
  }

  /** Lets a fault that lasts take the newest reading, if that misses by more than `margin` and in the fault's manner. */
  follow(fault: Fault, margin: number): void {
    const { steps, first } = this.state;
    const [number, { series, kind, offset }] = [first + steps.length - 1, fault];
    const value = steps[number - first].given[series];
    if (Number.isNaN(value) || fault.last === number) return;
    const misfit = value - this.expectedAt(number, series);
    const [size, change] = [Math.abs(misfit), Math.abs(misfit - offset)];
    const isFar = size > margin && (kind === "noise" ? change > margin : change < size);
    const goesOn = kind === "stuck" ? value === steps[fault.last - first]?.given[series] : isFar && kind !== "range";
    if (goesOn) this.take(fault, number);
    else if (++fault.calm >= CALM[kind]) this.close(fault);
  }

  close(fault: Fault): void {
    this.state.open = this.state.open.filter((other) => other !== fault);
    this.note(fault, "closed");
  }

  eventOf(fault: Fault, phase: LiveEvent["phase"]): LiveEvent {
    const { id, kind, score, probability, start, end, cells, missed } = fault;
    const { name, field } = this.setting.series[fault.series];
    const [action, by] = [
      field.replace === false ? "kept" : fault.action,
      kind === "range" ? "schema" : "lowrank",
    ] as const;
    const [observed, expected] = [fault.observed / cells, fault.expected / cells];
    const late = missed > 0 && action === "replaced" ? ` The first ${missed} had gone out before that was clear.` : "";
    const reason = reasonFor({ kind, action, by, cells, score, observed, expected }, field) + late;
    const chance = probability === undefined ? {} : { probability };
    return { id, phase, series: name, start, end, cells, kind, action, score, ...chance, reason, by };
  }

  /** The changes since this was last asked. */
  news(): LiveEvent[] {
    const events = [...this.changes].flatMap(([fault, phases]) => phases.map((phase) => this.eventOf(fault, phase)));
    this.changes.clear();
    return events;
  }
}
