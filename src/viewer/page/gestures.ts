// Pointer, wheel, pinch and keyboard, as the moves that they mean. Places are in the element's CSS pixels.
import type { Pair } from "../../core/batch.ts";

export interface Moves {
  /** Whether any pointer is down. */
  hold(isHeld: boolean): void;
  drag(from: Pair, to: Pair): void;
  pan(right: number, down: number): void;
  /** About the middle, if no place is given. */
  zoom(factor: number, place?: Pair): void;
  /** The read-out is to follow this place, or the middle. */
  point(place: Pair | undefined): void;
  fit(): void;
  fitWhole(): void;
}

export const ZOOM_STEP = 1.5;
const KEY_PIXELS = 24;

function listenToPointers(element: HTMLElement, moves: Moves): void {
  const placeOf = ({ clientX, clientY }: MouseEvent): Pair => {
    const { left, top } = element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const pressed = new Map<number, Pair>();
  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, placeOf(event));
    moves.hold(true);
    moves.point(placeOf(event));
  });
  for (const type of ["pointerup", "pointercancel"] as const)
    element.addEventListener(type, ({ pointerId }) => {
      pressed.delete(pointerId);
      moves.hold(pressed.size > 0);
    });
  element.addEventListener("pointermove", (event) => {
    const [last, place] = [pressed.get(event.pointerId), placeOf(event)];
    if (last) {
      const other = [...pressed.values()].find((each) => each !== last);
      const apart = ([x, y]: Pair, from: Pair): number => Math.hypot(x - from[0], y - from[1]) || 1;
      if (other) moves.zoom(apart(place, other) / apart(last, other), other);
      else moves.drag(last, place);
      pressed.set(event.pointerId, place);
    }
    moves.point(place);
  });
  // A finger leaves as it lifts, and what it touched should stay in the read-out.
  element.addEventListener(
    "pointerleave",
    ({ pointerType }) => pointerType === "touch" || moves.point(undefined),
  );
  element.addEventListener("dblclick", (event) => moves.zoom(ZOOM_STEP ** 2, placeOf(event)));
  element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      // A pinch on a touchpad comes as small steps of the wheel, with Control.
      const rate = event.deltaMode ? 0.05 : event.ctrlKey ? 0.01 : 0.0025;
      moves.zoom(Math.exp(-event.deltaY * rate), placeOf(event));
      moves.point(placeOf(event));
    },
    { passive: false },
  );
}

function listenToKeys(element: HTMLElement, moves: Moves): void {
  element.addEventListener("keydown", (event) => {
    const far = event.shiftKey ? 1 : KEY_PIXELS;
    const actions: Record<string, (() => void) | undefined> = {
      ArrowLeft: () => moves.pan(-far, 0),
      ArrowRight: () => moves.pan(far, 0),
      ArrowUp: () => moves.pan(0, -far),
      ArrowDown: () => moves.pan(0, far),
      "+": () => moves.zoom(ZOOM_STEP),
      "=": () => moves.zoom(ZOOM_STEP),
      "-": () => moves.zoom(1 / ZOOM_STEP),
      0: () => moves.fit(),
      a: () => moves.fitWhole(),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
    moves.point(undefined);
  });
}

export function listen(element: HTMLElement, moves: Moves): void {
  listenToPointers(element, moves);
  listenToKeys(element, moves);
}
