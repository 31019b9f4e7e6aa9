// The events as their reader has left them. All that the page shows of a review, and all that it saves, comes from here.
import type { EventPayload, EventsPayload } from "../../src/payload.js";

/** A listed event has its place in the list for an id. Marked stretches have the numbers after those. */
export interface Entry extends EventPayload {
  readonly id: number;
}

export type Action = Entry["action"];

/** Where a stretch lies. */
export type Span = Pick<Entry, "series" | "start" | "end" | "first" | "last" | "cells">;

export const hasSameSpan = (a: Span, b: Span): boolean => String([a.first, a.last]) === String([b.first, b.last]);

export class Review {
  readonly listed: readonly Entry[];
  readonly areRegions: boolean;
  /** The entries that differ from the listed ones, the latest change last. */
  edits: readonly Entry[] = [];
  private selectedId?: number;
  private past: (readonly Entry[])[] = [];
  private future: (readonly Entry[])[] = [];
  private readonly listeners = { edit: [] as (() => void)[], select: [] as (() => void)[] };

  constructor({ listed, areRegions }: EventsPayload) {
    this.areRegions = areRegions;
    this.listed = listed.map((event, id) => ({ ...event, id }));
  }

  /** The marked stretches, and then the listed events. */
  get entries(): Entry[] {
    const edited = new Map(this.edits.map((entry) => [entry.id, entry]));
    const marked = this.edits.filter(({ id }) => !this.listed[id]).sort((a, b) => b.id - a.id);
    return [...marked, ...this.listed.map((entry) => edited.get(entry.id) ?? entry)];
  }

  get selected(): Entry | undefined {
    return this.edits.find(({ id }) => id === this.selectedId) ?? this.listed[this.selectedId ?? -1];
  }

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** `select` is also called when the same event is chosen again, which brings it back into view. */
  on(kind: "edit" | "select", listener: () => void): void {
    this.listeners[kind].push(listener);
  }

  select(id: number | undefined): void {
    this.selectedId = id;
    for (const listener of this.listeners.select) listener();
  }

  change(entry: Entry): void {
    const original = this.listed[entry.id];
    const isAsListed = original && original.action === entry.action && hasSameSpan(original, entry);
    this.commit([...this.edits.filter(({ id }) => id !== entry.id), ...(isAsListed ? [] : [entry])]);
  }

  /** Gives the selected event an action. */
  decide(action: Action): void {
    if (this.selected) this.change({ ...this.selected, action });
  }

  mark(span: Span): void {
    const id = Math.max(this.listed.length - 1, ...this.edits.map((entry) => entry.id)) + 1;
    this.selectedId = id;
    this.change({ ...span, id, kind: "other", action: "replaced", score: null, reason: "", by: "review" });
  }

  /** Takes back all changes to one entry. A marked stretch is gone then. */
  reset(id: number): void {
    this.commit(this.edits.filter((entry) => entry.id !== id));
  }

  undo(): void {
    this.travel(this.past, this.future);
  }

  redo(): void {
    this.travel(this.future, this.past);
  }

  /** Takes the edits of an earlier visit, or of another tab. */
  restore(edits: readonly Entry[]): void {
    [this.past, this.future] = [[], []];
    this.set(edits);
  }

  private commit(edits: readonly Entry[]): void {
    if (JSON.stringify(edits) === JSON.stringify(this.edits)) return;
    this.past.push(this.edits);
    this.future = [];
    this.set(edits);
  }

  /** Moves through the history, and selects what that changes so that it is seen. */
  private travel(from: (readonly Entry[])[], to: (readonly Entry[])[]): void {
    const [before, after] = [this.edits, from.pop()];
    if (!after) return;
    to.push(before);
    this.set(after);
    const changed = [...before, ...after].find((entry) => before.includes(entry) !== after.includes(entry));
    if (changed && changed.id !== this.selectedId) this.select(changed.id);
  }

  private set(edits: readonly Entry[]): void {
    this.edits = edits;
    for (const listener of this.listeners.edit) listener();
  }
}
