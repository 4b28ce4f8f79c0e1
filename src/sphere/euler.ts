// Frames that are another turned by Euler angles, such as "galactic+euler:10,20,30".
import { geodeticFrame } from "./authalic-frame.ts";
import { type Frame, frameNamed } from "./frame.ts";
import { IDENTITY, type Matrix3, multiply, turnAbout } from "./matrix3.ts";

/** The frame before any turn, and the matrix from its coordinates to the turned ones. */
export function unturned(given: Frame): [base: Frame, matrix: Matrix3] {
  const frame = geodeticFrame(given);
  // A header's own may be in any spelling, or be none.
  const name = frame.turn && frameNamed(frame.turn)?.turn;
  if (!name) return [frame, IDENTITY];
  const [base, ...turns] = name.split("+euler");
  const steps = turns.flatMap((turn) => {
    const [axes, angles] = turn.split(":");
    return angles.split(",").map((angle, i) => turnAbout((axes || "-zyz")[i + 1] as "x", Number(angle)));
  });
  return [frameNamed(base) as Frame, multiply(...steps.reverse())];
}
