// The `properties` file of a HiPS.

import type { Folder } from "../../bytes/folder.ts";
import { readBytes } from "../../bytes/source.ts";
import { DataError, ParameterError } from "../../core/errors.ts";
import { decodeText, printable } from "../../core/text.ts";
import { describeFrame, type Frame, frameNamed, isSurface, UNKNOWN_FRAME } from "../../sphere/frame.ts";

export type Properties = Readonly<Record<string, string | number | undefined>>;

const MAX_BYTES = 2 ** 20;
const BODIES: Readonly<Record<string, string>> = {
  TLON: "earth",
  MALN: "mars",
  SELN: "moon",
  VELN: "venus",
  MELN: "mercury",
};

export function frameProperties(frame: Frame): Properties {
  if (frame.name === "unknown")
    throw new DataError(
      (terms) =>
        `a HiPS must state its frame, and the map's is unknown; say what it is with ${terms.option("assumeFrame")}`,
      { code: "frame-unknown" },
    );
  const body = isSurface(frame) ? (BODIES[frame.label ?? ""] ?? frame.label) : undefined;
  if (body) return { hips_frame: body, hips_body: body };
  const name = { icrs: "equatorial", fk5: "equatorial", galactic: "galactic", ecliptic: "ecliptic" }[
    frame.name as string
  ];
  if (name && (frame.equinox ?? 2000) === 2000) return { hips_frame: name };
  throw new ParameterError(
    (terms) => `a HiPS cannot be in the ${describeFrame(frame)} frame; give ${terms.option("frame", "icrs")}`,
    { code: "frame-unsuitable", facts: { frame } },
  );
}

export function frameOfProperties({ hips_frame, coordsys }: Properties): Frame {
  const word = String(hips_frame ?? coordsys ?? "unknown").toLowerCase();
  return frameNamed(Object.keys(BODIES).find((label) => BODIES[label] === word) ?? word) ?? UNKNOWN_FRAME;
}

export function formatProperties(properties: Properties): string {
  const lines = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : `${key.padEnd(20)} = ${printable(String(value))}\n`,
  );
  return lines.join("");
}

/** Undefined when the folder has none. */
export async function readProperties(folder: Folder): Promise<Properties | undefined> {
  const source = await folder.get("properties");
  if (!source) return undefined;
  const bytes = await readBytes(source, 0, MAX_BYTES + 1);
  source.close?.();
  if (bytes.length > MAX_BYTES)
    throw new DataError(`properties is larger than ${MAX_BYTES} bytes`, { code: "too-large" });
  const text = decodeText(bytes);
  return Object.fromEntries(
    Array.from(text.matchAll(/^[^\S\r\n]*(\w+)[^\S\r\n]*[=:](.*)$/gm), ([, key, value]) => [
      key.toLowerCase(),
      value.trim(),
    ]),
  );
}
