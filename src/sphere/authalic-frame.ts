// Frames whose latitude is the authalic one of an ellipsoid, such as "TLON+authalic:WGS84".
import { type Ellipsoid, type EllipsoidLike, ellipsoidName, toEllipsoid } from "./ellipsoid.ts";
import { AUTHALIC, type Frame, frameNamed, frameWord, TURNED_LABEL } from "./frame.ts";

/** The frame in which HEALPix on an ellipsoid is plain HEALPix. On a sphere it is `frame` itself. */
export function authalicFrame(frame: Frame, figure: EllipsoidLike | undefined): Frame {
  const ellipsoid = toEllipsoid(figure);
  if (!ellipsoid) return frame;
  const turn = `${frameWord(geodeticFrame(frame))}${AUTHALIC}${ellipsoidName(ellipsoid)}`;
  return { name: "other", label: TURNED_LABEL, turn };
}

/** The inverse of `authalicFrame`. */
export function splitAuthalic(frame: Frame): [geodetic: Frame, ellipsoid: Ellipsoid | undefined] {
  const [base, figure] = (frame.turn && frameNamed(frame.turn)?.turn?.split(AUTHALIC)) || [];
  return figure ? [frameNamed(base) as Frame, toEllipsoid(figure)] : [frame, undefined];
}

export function geodeticFrame(frame: Frame): Frame {
  return splitAuthalic(frame)[0];
}
