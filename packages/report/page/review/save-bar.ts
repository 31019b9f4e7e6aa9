import { counted } from "../../src/text.js";
import { button, element, group } from "../dom.js";
import { keepInBrowser, keepInHost, tellHost } from "./draft.js";
import { reviewFile } from "./file.js";
import type { Review } from "./review.js";

function howToApply(rerun: string | undefined): HTMLElement {
  if (rerun === undefined)
    return element("p", { className: "note" }, "To apply it, give the saved file to the next run as its events.");
  const command = element("code", { id: "rerun" }, rerun);
  const copy = button("Copy", () => {
    getSelection()?.selectAllChildren(command);
    navigator.clipboard?.writeText(rerun).catch(() => undefined);
  });
  return group("rerun", element("span", { className: "note" }, "Save it where --events says, then run"), command, copy);
}

/** Undo, the state of the review, and how to save and apply it. `report` tells this result from any other. */
export function saveBar(review: Review, rerun: string | undefined, report: string): HTMLElement {
  const isStored = keepInBrowser(review, report);
  let [saved, hasHost] = [review.edits.length > 0 ? "" : reviewFile(review), false];
  const isSaved = (): boolean => saved === reviewFile(review);
  const isAtRisk = (): boolean => !hasHost && !isStored() && !isSaved();

  const state = element("span", { id: "state", role: "status" });
  const [undo, redo] = [button("Undo", () => review.undo()), button("Redo", () => review.redo())];
  const refresh = (): void => {
    [undo.ariaDisabled, redo.ariaDisabled] = [String(!review.canUndo), String(!review.canRedo)];
    const changes = counted(review.edits.length, "change");
    const where = hasHost
      ? "not applied yet"
      : isAtRisk()
        ? "lost unless you save"
        : "kept in this browser, not saved yet";
    state.textContent = review.edits.length === 0 ? "No changes." : `${changes}, ${isSaved() ? "saved" : where}.`;
  };
  const save = button("Save review", () => {
    saved = reviewFile(review);
    const href = URL.createObjectURL(new Blob([saved], { type: "text/csv" }));
    element("a", { href, download: "review.csv" }).click();
    refresh();
  });
  save.className = "primary";
  const instructions = howToApply(rerun);
  keepInHost(review, () => {
    hasHost = true;
    const apply = (): void => tellHost({ lowrank: "apply", review: reviewFile(review) });
    save.className = "";
    save.before(button("Apply review", apply, { className: "primary" }));
    instructions.remove();
  });
  addEventListener("beforeunload", (event) => isAtRisk() && event.preventDefault());
  review.on("edit", refresh);
  refresh();
  return group("save", group("row", save, undo, redo, state), instructions);
}
