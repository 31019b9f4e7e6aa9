// The events beside a viewer, with the selected one and its actions above that.
import type { EventsPayload } from "../../src/payload.js";
import { shorten } from "../../src/text.js";
import { button, element, group, note, onKeys } from "../dom.js";
import { EventList, type Naming } from "./list.js";
import type { Action, Review } from "./review.js";
import { saveBar } from "./save-bar.js";
import { ACTIONS, evidenceOf, glossary, reasonOf } from "./words.js";

/** What shows the selected event in its data. */
export interface Viewer extends Naming {
  readonly node: Node | string;
}

function selectionCard(review: Review, naming: Naming, list: EventList): HTMLElement {
  const actions = Object.entries(ACTIONS).map(([action, { verb, key, meaning }]) =>
    button(verb, () => review.decide(action as Action), { className: action, title: meaning, ariaKeyShortcuts: key }),
  );
  const reset = button("Reset", () => review.selected && review.reset(review.selected.id));
  const [heading, reason] = [element("p"), note()];
  const refresh = (): void => {
    const entry = review.selected;
    const original = entry && review.listed[entry.id];
    for (const own of actions) {
      own.ariaPressed = String(own.className === entry?.action);
      own.ariaDisabled = String(!entry);
    }
    reset.ariaDisabled = String(entry === original);
    reset.textContent = entry && !original ? "Unmark" : "Reset";
    heading.replaceChildren(...(entry ? [element("b", {}, naming.title(entry)), `, ${naming.span(entry)}`] : []));
    if (!entry) reason.textContent = "No event is selected.";
    else if (!original) reason.textContent = "Marked by you. It takes effect when the review is applied.";
    else {
      const scope = review.areRegions ? ", to every cell in the box," : "";
      const pending = entry === original ? "" : ` This run ${original.action} it; your change${scope} awaits the next.`;
      const kind = [entry.kind, evidenceOf(entry)].filter(Boolean).join(", ");
      reason.textContent = `${kind}. ${shorten(reasonOf(entry), 300)}${pending}`;
    }
  };
  review.on("edit", refresh);
  review.on("select", refresh);
  refresh();
  const steps = group(
    "row",
    button("Previous", () => list.step(-1)),
    button("Next", () => list.step(1)),
  );
  const text = element("div", { id: "selected", ariaLive: "polite" }, heading, reason);
  return group("card", group("row spread", steps, group("row", ...actions, reset)), text);
}

export function drawReview(
  section: HTMLElement,
  review: Review,
  events: EventsPayload,
  viewer: Viewer,
  report: string,
): void {
  const list = new EventList(review, viewer, events.count, events.axis);
  const stage = group("stage", selectionCard(review, viewer, list), viewer.node);
  // On a narrow screen the list is below the plot.
  list.node.onclick = ({ target }) =>
    (target as Element).closest("[role=option]") && stage.scrollIntoView({ block: "nearest" });
  section.append(saveBar(review, events.rerun, report), group("desk", stage, list.node), glossary());
  const decisions = Object.entries(ACTIONS).map(([action, { key }]) => [key, () => review.decide(action as Action)]);
  const commands = {
    ...Object.fromEntries(decisions),
    n: () => list.step(1),
    p: () => list.step(-1),
    "Control+z": () => review.undo(),
    "Control+Shift+z": () => review.redo(),
    "Control+y": () => review.redo(),
  };
  // A stray key must not change an event that is out of sight.
  const isInView = (): boolean => {
    const { top, bottom } = section.getBoundingClientRect();
    return top < innerHeight && bottom > 0;
  };
  onKeys(document, commands, isInView);
}
