// Keeps a review that is under way, so that no reload, Back or closed tab loses it.
import type { Entry, Review } from "./review.js";

/** FNV-1a. Another result must not get this one's edits. */
function fingerprint(text: string): string {
  let hash = 0x811c9dc5;
  for (let n = 0; n < text.length; n++) hash = Math.imul(hash ^ text.charCodeAt(n), 0x01000193);
  return `${text.length}-${(hash >>> 0).toString(16)}`;
}

/** Stores the edits in the browser, under the report's own text. Returns what tells whether the latest were stored. */
export function keepInBrowser(review: Review, report: string): () => boolean {
  const key = `lowrank-review-1-${fingerprint(report)}`;
  let isStored = true;
  const load = (): void => {
    try {
      const stored = localStorage.getItem(key) ?? "[]";
      if (isStored && stored !== JSON.stringify(review.edits)) review.restore(JSON.parse(stored));
    } catch {
      // Storage is forbidden here. The first edit will find that out.
    }
  };
  load();
  // Another tab may change them, also while this page waits in the history.
  for (const type of ["storage", "pageshow"]) addEventListener(type, load);
  review.on("edit", () => {
    try {
      if (review.edits.length > 0) localStorage.setItem(key, JSON.stringify(review.edits));
      else localStorage.removeItem(key);
      isStored = true;
    } catch {
      isStored = false;
    }
  });
  return () => isStored;
}

/** What a page that shows the report as a frame's `srcdoc` may tell it. */
interface HostMessage {
  readonly lowrank: "host";
  readonly theme?: string;
  readonly edits?: readonly Entry[];
}

export const tellHost = (message: object): void => parent.postMessage(message, "*");

/** Such a host, as the playground is, keeps the edits and applies the review. Any other page that frames it learns nothing. */
export function keepInHost(review: Review, onFound: () => void): void {
  if (location.href !== "about:srcdoc") return;
  let isFound = false;
  addEventListener("message", ({ source, data }: MessageEvent<HostMessage>) => {
    if (source !== parent || data?.lowrank !== "host") return;
    document.documentElement.style.colorScheme = data.theme ?? "";
    if (isFound) return;
    isFound = true;
    onFound();
    review.restore(data.edits ?? []);
    review.on("edit", () => tellHost({ lowrank: "edits", edits: review.edits }));
  });
  tellHost({ lowrank: "ready" });
}
