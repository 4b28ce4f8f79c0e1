// The plate solution of the Digitized Sky Survey, restated as the TPV header that equals it.
import type { Card } from "../fits/card.ts";
import { Header } from "../fits/header.ts";
import { isWcsKey } from "./cards.ts";

/** For each AMD coefficient in turn: the TPV terms that it feeds, and its degree. */
const TERMS: readonly [degree: number, ...slots: number[]][] = [
  [1, 1],
  [1, 2],
  [0, 0],
  [2, 4],
  [2, 5],
  [2, 6],
  [2, 4, 6],
  [3, 7],
  [3, 8],
  [3, 9],
  [3, 10],
  [3, 7, 9],
  [5, 17, 19, 19, 21],
];
const NEEDED = ["PLTRAH", "PLTDECD", "PPO3", "PPO6", "XPIXELSZ", "YPIXELSZ", "AMDX1", "AMDY1"];

/** The terms of degree 0 and 1, as a matrix and a reference pixel. */
function linearPart(values: Readonly<Record<string, number | string>>): Record<string, number | string> {
  const get = (key: string): number => Number(values[key]);
  const [a, b, c, d] = ["PV1_1", "PV1_2", "PV2_2", "PV2_1"].map(
    (key, k) => get(key) * get(`CDELT${1 + (k % 2)}`),
  );
  const [x, y] = ["PV1_0", "PV2_0"].map((key) => get(key) / (a * d - b * c));
  const matrix = { CD1_1: a, CD1_2: b, CD2_1: c, CD2_2: d };
  return { ...matrix, CRPIX1: get("CRPIX1") + b * y - d * x, CRPIX2: get("CRPIX2") + c * x - a * y };
}

/** Undefined unless the header holds a whole plate solution. */
export function plateHeader(header: Header, distorts: boolean): Header | undefined {
  if (!NEEDED.every((key) => header.has(key))) return undefined;
  const get = (key: string): number => header.number(key) ?? 0;
  const sixtieths = (...keys: string[]): number => keys.reduceRight((sum, key) => sum / 60 + get(key), 0);
  /** Degrees in a millimeter of the plate. */
  const scale = Math.hypot(get("AMDX1"), get("AMDX2")) / 3600;
  const values: Record<string, number | string> = {
    CTYPE1: "RA---TPV",
    CTYPE2: "DEC--TPV",
    CRVAL1: 15 * sixtieths("PLTRAH", "PLTRAM", "PLTRAS"),
    CRVAL2: (header.string("PLTDECSN") === "-" ? -1 : 1) * sixtieths("PLTDECD", "PLTDECM", "PLTDECS"),
    CRPIX1: get("PPO3") / get("XPIXELSZ") - get("CNPIX1") + 0.5,
    CRPIX2: get("PPO6") / get("YPIXELSZ") - get("CNPIX2") + 0.5,
    CDELT1: (-scale * get("XPIXELSZ")) / 1000,
    CDELT2: (scale * get("YPIXELSZ")) / 1000,
    RADESYS: header.string("RADESYS") ?? "FK5",
  };
  for (const [axis, letter] of ["X", "Y"].entries()) {
    for (const [k, [degree, ...slots]] of TERMS.entries()) {
      for (const key of slots.map((slot) => `PV${axis + 1}_${slot}`))
        values[key] = Number(values[key] ?? 0) + get(`AMD${letter}${k + 1}`) / 3600 / scale ** degree;
    }
  }
  if (!distorts) Object.assign(values, linearPart(values));
  const others = header.cards.filter(({ key }) => key === "EQUINOX" || !isWcsKey(key));
  return new Header([...others, ...Object.entries(values).map(([key, value]): Card => ({ key, value }))]);
}
