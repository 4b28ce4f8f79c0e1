import type { Card } from "../fits/card.ts";
import { realCard } from "../fits/card-format.ts";
import { findCoded } from "../projection/coded.ts";
import { celestialType } from "./axis-types.ts";
import type { Celestial, Description } from "./description.ts";
import { frameCards } from "./frame-cards.ts";

/** wcslib puts a distortion of the plane before CDELT, so only CD can go with one. */
function matrixCards({ matrix, celestial }: Description): Card[] {
  const diagonal = matrix.every((row, i) => row.every((value, j) => i === j || value === 0));
  if (diagonal && (celestial?.distortion?.name ?? "SIP") === "SIP")
    return matrix.map((row, i) => realCard(`CDELT${i + 1}`, row[i]));
  return matrix.flatMap((row, i) =>
    row.flatMap((value, j) =>
      value !== 0 || (i < 2 && j < 2) ? [realCard(`CD${i + 1}_${j + 1}`, value)] : [],
    ),
  );
}

function celestialCards({
  lon,
  lat,
  projection,
  distortion,
  lookup,
  frame,
  phi0,
  theta0,
  shifted,
  lonpole,
  latpole,
}: Celestial): Card[] {
  const slots = findCoded(projection.code)?.parameters ?? [];
  const moved = shifted || phi0 !== projection.origin[0] || theta0 !== projection.origin[1];
  return [
    ...slots.flatMap(({ name, pv, default: fallback }) => {
      const value = projection.parameters[name];
      const idle = pv === undefined || (slots.length > 3 && value === fallback);
      return idle ? [] : [realCard(`PV${lat + 1}_${pv}`, value, `${projection.code} parameter ${name}`)];
    }),
    ...(moved ? [Number(shifted), phi0, theta0].map((value, m) => realCard(`PV${lon + 1}_${m}`, value)) : []),
    realCard("LONPOLE", lonpole),
    realCard("LATPOLE", latpole),
    ...frameCards(frame),
    ...(distortion?.cards ?? []),
    ...(lookup?.cards ?? []),
  ];
}

/** wcslib refuses a linear axis such as FREQ-OHEL for its unknown algorithm. It knows only the suffixes of AIPS. */
function linearType(type: string): string {
  return type.replace(/^(?!(?:FREQ|VELO)-(?:LSR|HEL|OBS))(.{4})-(?=...)/, "$1_");
}

/** The cards of the primary description, each number with every digit that it needs. */
export function descriptionCards(description: Description): Card[] {
  const { axes, celestial, carried } = description;
  return [
    { key: "WCSAXES", value: axes.length },
    ...axes.flatMap(({ type, unit, crpix, crval, computable }, i) => [
      { key: `CTYPE${i + 1}`, value: computable && !celestialType(type) ? linearType(type) : type },
      ...(unit ? [{ key: `CUNIT${i + 1}`, value: unit }] : []),
      realCard(`CRPIX${i + 1}`, crpix),
      realCard(`CRVAL${i + 1}`, crval),
    ]),
    ...matrixCards(description),
    ...(celestial ? celestialCards(celestial) : []),
    ...carried,
  ];
}
