import type { FramePayload } from "../../src/payload.js";
import { grouped } from "../../src/text.js";
import { button, element, group, slider } from "../dom.js";

const FRAMES_A_SECOND = 10;

/** The numbers below `count` that no frame has, as ranges. */
function leftOut(frames: readonly FramePayload[], count: number): string {
  const kept = [-1, ...frames.map(({ index }) => index), count];
  const gaps = kept.slice(1).map((next, n) => [kept[n] + 1, next - 1]);
  return gaps
    .filter(([first, last]) => first <= last)
    .map(([first, last]) => (first === last ? first : `${first}–${last}`))
    .join(", ");
}

/** A slider and a button that go through the frames. `seek` moves it from outside. */
export function player(
  name: string,
  frames: readonly FramePayload[],
  count: number,
  show: (place: number) => void,
): { node: HTMLElement; seek: (place: number) => void } {
  const control = slider(
    name,
    frames.map(({ label }) => label),
    0,
    show,
  );
  const input = control.querySelector("input") as HTMLInputElement;
  const goTo = (place: number): void => {
    input.valueAsNumber = place;
    input.dispatchEvent(new Event("input"));
  };
  let timer: number | undefined;
  const setPlaying = (isPlaying: boolean): void => {
    clearInterval(timer);
    const advance = (): void => goTo((input.valueAsNumber + 1) % frames.length);
    timer = isPlaying ? setInterval(advance, 1000 / FRAMES_A_SECOND) : undefined;
    play.textContent = isPlaying ? "Pause" : "Play";
  };
  const play = button("Play", () => setPlaying(timer === undefined));
  const summary = `The page has room for ${grouped(frames.length)} of ${grouped(count)}. Which are left out?`;
  const omitted = element(
    "details",
    { className: "note" },
    element("summary", {}, summary),
    `Counting from 0: ${leftOut(frames, count)}.`,
  );
  const node = element("div", { hidden: count < 2 }, group("row", play, control), frames.length < count ? omitted : "");
  const seek = (place: number): void => {
    setPlaying(false);
    goTo(place);
  };
  return { node, seek };
}
