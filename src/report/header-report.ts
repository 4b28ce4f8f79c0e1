// What `hpx info` says of an image's header.
import { headerNotices } from "../core/notice.ts";
import { typeWhere } from "../fits/encoding.ts";
import type { Header } from "../fits/header.ts";
import { wcsOrFault } from "../map/drawable.ts";
import { findProjection } from "../projection/registry.ts";
import { describeFrame } from "../sphere/frame.ts";
import { findCells } from "../wcs/cells.ts";
import type { Celestial } from "../wcs/description.ts";
import { footprintOf } from "../wcs/footprint.ts";
import { readShape } from "../wcs/read.ts";
import { Wcs, type WcsOptions } from "../wcs/wcs.ts";
import { angle, type Line, type Report, reportOf } from "./map-report.ts";

function point(place: readonly number[]): string {
  return Number.isNaN(place[0])
    ? "off the sky"
    : `(${place.map((value) => Number(value.toFixed(6))).join(", ")})`;
}

function footprintLines(footprint: ReturnType<typeof footprintOf>): Line[] {
  if (!footprint) return [];
  const { center, corners, area, skyFraction } = footprint;
  const extent =
    skyFraction > 0.98
      ? "the whole sky"
      : `about ${Number(area.toPrecision(2))} square degrees${Number.isNaN(center[0]) ? "" : `, around ${point(center)}`}`;
  return [
    ["footprint", extent],
    ...(corners.some(([lon]) => !Number.isNaN(lon))
      ? [["corners", corners.map(point).join(" ")] as Line]
      : []),
  ];
}

function distortionName({ distortion, lookup }: Celestial): string {
  const names = [distortion?.name, lookup && "tabulated"].filter(Boolean);
  return names.length > 0 ? `; with ${names.join(" and ")} distortion` : "";
}

function skyReport(wcs: Wcs | undefined): Pick<Report, "facts" | "lines"> {
  if (!wcs?.sky) {
    const reason = wcs ? "has no celestial axes" : "cannot be used";
    return { facts: { projection: null }, lines: [["projection", `none: the header ${reason}`]] };
  }
  const { projection, frame, lon, lat, lonpole } = wcs.sky.celestial;
  const definition = findProjection(projection.code);
  const parameters = Object.entries(projection.parameters).filter(
    ([, value]) => value !== 0 || projection.code !== "ZPN",
  );
  const scale = [lon, lat].sort().map((axis) => Math.hypot(wcs.matrix[lon][axis], wcs.matrix[lat][axis]));
  const reference = {
    pixel: [lon, lat].sort().map((axis) => wcs.axes[axis].crpix),
    world: [wcs.axes[lon].crval, wcs.axes[lat].crval],
  };
  const footprint = footprintOf(wcs);
  const tie = findCells(wcs);
  const cells = tie.found ? { found: true, grid: tie.name, nside: tie.nside, H: tie.H, K: tie.K } : tie;
  const named = [
    `${projection.code}, ${definition?.name}`,
    ...parameters.map((entry) => entry.join(" = ")),
  ].join(", ");
  return {
    facts: {
      projection: projection.code,
      parameters: Object.fromEntries(parameters),
      distortion: wcs.distortion,
      frame: describeFrame(frame),
      scale,
      reference,
      lonpole,
      footprint,
      cells,
    },
    lines: [
      ["projection", named + distortionName(wcs.sky.celestial)],
      ["frame", describeFrame(frame)],
      ["scale", `${[...new Set(scale.map(angle))].join(" by ")} a pixel, in the plane of projection`],
      ["reference", `pixel ${point(reference.pixel)} is at ${point(reference.world)}`],
      ...footprintLines(footprint),
      [
        "HEALPix",
        tie.found
          ? `the pixels are ${tie.name} cells: nside ${tie.nside}, H ${tie.H}, K ${tie.K}`
          : `the pixels are not cells: ${tie.message}`,
      ],
    ],
  };
}

export function headerReport(header: Header, kind: "image" | "header", options: WcsOptions): Report {
  const read = (): Wcs => Wcs.fromHeader(header, options);
  const letter = String(options.alt ?? "").trim();
  // To ask for a description that is not there is a mistake, and not something to report on.
  const { wcs, fault } = letter && !header.has(`CTYPE1${letter}`) ? { wcs: read() } : wcsOrFault(read);
  const shape = readShape(header);
  const axes = wcs?.axes ?? [];
  const [type, unit, layout] = [
    typeWhere("bitpix", header.get("BITPIX")),
    header.string("BUNIT"),
    header.string("HPXLAYOU"),
  ];
  const alternates = [
    ...new Set(header.cards.flatMap(({ key }) => /^CTYPE\d+([A-Z])$/.exec(key)?.[1] ?? [])),
  ];
  const sky = skyReport(wcs);
  const lines: [string, string | undefined][] = [
    ["kind", kind === "image" ? kind : "header, with no data"],
    ["size", shape && [shape.join(" x "), type, unit].filter(Boolean).join(", ")],
    ["layout", layout],
    ...sky.lines,
    ...axes.map(({ type, unit, crval, crpix, computable }, i): [string, string | undefined] => [
      `axis ${i + 1}`,
      wcs?.celestialAxes?.includes(i)
        ? undefined
        : `${type || "untyped"}: ${computable ? `${crval}${unit && ` ${unit}`} at pixel ${crpix}, step ${wcs?.matrix[i][i]}` : "not computed"}`,
    ]),
    [
      "alternates",
      alternates.length > 0 ? `${alternates.join(", ")} (other descriptions of the same pixels)` : undefined,
    ],
  ];
  return reportOf(
    { kind, shape, type, unit, layout, ...sky.facts, axes, alternates },
    lines.filter((line): line is Line => line[1] !== undefined),
    wcs ? headerNotices(wcs) : [fault],
  );
}
