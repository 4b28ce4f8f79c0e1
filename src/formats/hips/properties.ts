// The `properties` file of a HiPS.

import type { Folder } from "../../bytes/folder.ts";
import { readBytes } from "../../bytes/source.ts";
import { DataError, ParameterError } from "../../core/errors.ts";
import { type Notice, notice } from "../../core/notice.ts";
import { decodeText, printable } from "../../core/text.ts";
import type { Hierarchy } from "../../map/pyramid.ts";
import { unturned } from "../../sphere/euler.ts";
import { describeFrame, type Frame, frameNamed, isSurface, UNKNOWN_FRAME } from "../../sphere/frame.ts";
import type { TileFormat } from "./tile.ts";

export type Properties = Readonly<Record<string, string | number | undefined>>;

const MAX_BYTES = 2 ** 20;
const BODIES: Readonly<Record<string, string>> = {
  TLON: "earth",
  MALN: "mars",
  SELN: "moon",
  VELN: "venus",
  MELN: "mercury",
};

const HIERARCHIES: readonly Hierarchy[] = [
  "mean",
  "sum",
  "variance",
  "fraction",
  "or",
  "most",
  "median",
  "first",
];
export const BUILDER = "fits-hpx";

/** Undefined for a frame that a HiPS cannot state. */
function statedFrame(frame: Frame): Properties | undefined {
  const body = isSurface(frame) && !frame.turn ? (BODIES[frame.label ?? ""] ?? frame.label) : undefined;
  if (body) return { hips_frame: body, hips_body: body };
  const name = { icrs: "equatorial", fk5: "equatorial", galactic: "galactic", ecliptic: "ecliptic" }[
    frame.name as string
  ];
  return name && (frame.equinox ?? 2000) === 2000 ? { hips_frame: name } : undefined;
}

/** Whether a HiPS cannot state the frame, and the map can be turned to one that it can. */
export function needsTurning(frame: Frame): boolean {
  return !statedFrame(frame) && !["unknown", "other"].includes(unturned(frame)[0].name);
}

/** The standard allows it, but Aladin Lite knows only the equatorial and galactic frames. */
function misdrawn(frame: Frame): Notice {
  return notice(
    "frame-unsuitable",
    (terms) =>
      `viewers such as Aladin Lite draw an ecliptic HiPS as if it were ICRS; for them, give ${terms.option("frame", "icrs")}`,
    { frame },
  );
}

/** A HiPS must name one of its own frames. Where none is true, a key of ours keeps the true one. */
export function frameProperties(frame: Frame): [Properties, Notice[]] {
  const stated = statedFrame(frame);
  if (stated) return [stated, frame.name === "ecliptic" ? [misdrawn(frame)] : []];
  if (needsTurning(frame))
    throw new ParameterError(
      (terms) =>
        `a HiPS cannot be in the ${describeFrame(frame)} frame; give ${terms.option("frame", "icrs")}`,
      { code: "frame-unsuitable", facts: { frame } },
    );
  const outcome = "other programs will take the tiles as equatorial";
  const warning =
    frame.name === "unknown"
      ? notice(
          "frame-unknown",
          (terms) =>
            `a HiPS must state a frame, so ${outcome}; say what it is with ${terms.option("assumeFrame")}`,
        )
      : notice("frame-unsuitable", `a HiPS cannot state the ${describeFrame(frame)} frame, so ${outcome}`, {
          frame,
        });
  const word = frame.label === "RA" ? "GAPPT" : (frame.turn ?? frame.label ?? "unknown");
  return [{ hips_frame: "equatorial", hpx_frame: word }, [warning]];
}

export function frameOfProperties({ hpx_frame, hips_frame, coordsys }: Properties): Frame {
  // Whoever has mended hips_frame by hand knows better.
  const own = hips_frame === "equatorial" ? hpx_frame : undefined;
  const word = String(own ?? hips_frame ?? coordsys ?? "unknown").toLowerCase();
  return frameNamed(Object.keys(BODIES).find((label) => BODIES[label] === word) ?? word) ?? UNKNOWN_FRAME;
}

export function isOurs({ hips_builder }: Properties): boolean {
  return hips_builder === BUILDER;
}

/** hpx_hierarchy is for FITS tiles, and has the words that hips_hierarchy lacks. */
export function hierarchyOf({ hpx_hierarchy, hips_hierarchy }: Properties, format: TileFormat): Hierarchy {
  const word = String((format === "fits" ? hpx_hierarchy : undefined) ?? hips_hierarchy).toLowerCase();
  return HIERARCHIES.find((each) => each === word.replace(/^tree/, "")) ?? "unstated";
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
      value.trim().replace(/^(["'])([^"']*)\1$/, "$2"),
    ]),
  );
}
