// The YAML in which astropy describes a table: the header of ECSV, and the comments of a FITS table (APE 6).

import { type Notice, notice } from "../../core/notice.ts";
import { shown } from "../../core/text.ts";
import { type Frame, frameNamed } from "../../sphere/frame.ts";
import type { SkyPair, TypedColumn } from "./typed-table.ts";
import { at, textAt } from "./yaml.ts";

const FRAMES: ReadonlyMap<string, string> = new Map([
  ["icrs", "icrs"],
  ["fk5", "fk5"],
  ["fk4", "fk4"],
  ["fk4noeterms", "fk4-no-e"],
  ["galactic", "galactic"],
  ["supergalactic", "supergalactic"],
  ["barycentricmeanecliptic", "ecliptic"],
  ["heliocentricmeanecliptic", "ecliptic"],
  ["itrs", "terrestrial"],
]);
const COMPONENTS = [
  ["ra", "dec"],
  ["l", "b"],
  ["lon", "lat"],
  ["sgl", "sgb"],
  ["az", "alt"],
];

function frameOf(coordinate: unknown): Frame | undefined {
  const name = FRAMES.get(textAt(coordinate, "frame") ?? "");
  if (!name) return undefined;
  const day = Number(at(coordinate, "equinox", "jd1")) + Number(at(coordinate, "equinox", "jd2"));
  if (Number.isNaN(day) || !/^(fk|ecl)/.test(name)) return frameNamed(name);
  // Besselian and Julian epochs: Lieske 1979.
  const year = name.startsWith("fk4")
    ? 1900 + (day - 2415020.31352) / 365.242198781
    : 2000 + (day - 2451545) / 365.25;
  return frameNamed(`${name}:${year.toFixed(4)}`);
}

/** The name of the plain column that holds an object's numbers. */
function storedName(node: unknown): string | undefined {
  return (
    textAt(node, "name") ??
    textAt(node, "value", "name") ??
    textAt(node, "value", "data", "name") ??
    textAt(node, "data", "name")
  );
}

export interface Described {
  readonly columns: readonly TypedColumn[];
  readonly declared: readonly SkyPair[];
  readonly warnings: readonly Notice[];
}

/** The columns with their masks, and the pairs that were a SkyCoord. */
export function describedBy(yaml: unknown, plain: readonly TypedColumn[]): Described {
  const serialized = at(yaml, "meta", "__serialized_columns__");
  const objects = serialized instanceof Map ? [...serialized] : [];
  const placeOf = (name: string | undefined): number => plain.findIndex((column) => column.name === name);
  const columns = plain.map((column) => {
    const mask = objects.length > 0 ? placeOf(`${column.name}.mask`) : -1;
    return mask < 0 ? column : { ...column, mask };
  });
  const declared: SkyPair[] = [];
  const warnings: Notice[] = [];
  for (const [name, object] of objects) {
    if (!textAt(object, "__class__")?.endsWith(".SkyCoord")) continue;
    const places = COMPONENTS.map((keys) => keys.map((key) => placeOf(storedName(at(object, key))))).find(
      (each) => !each.includes(-1),
    );
    if (!places) continue;
    const frame = frameOf(object);
    declared.push({ places, frame });
    if (!frame)
      warnings.push(
        notice(
          "header",
          `column ${shown(name)} is in the frame ${shown(textAt(object, "frame"))}, which cannot be converted`,
        ),
      );
  }
  return { columns, declared, warnings };
}
