import { checkChoice, checkKeys } from "../core/check.ts";
import { DataError, ParameterError } from "../core/errors.ts";
import type { Grid } from "../grid/grid.ts";
import { withFrameCards } from "../map/map-cards.ts";
import { checkImage, type SkyImage } from "../map/sky-image.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { type Frame, sameFrame, toFrame } from "../sphere/frame.ts";
import { imageField } from "./field.ts";
import { checkMethod, METHODS, type Method } from "./methods.ts";
import { Polarization } from "./polarization.ts";
import { frameChange } from "./regrid.ts";
import { fieldsToMap } from "./to-grid.ts";

export interface MosaicOptions {
  grid: Grid;
  /** Default: the first image's. */
  frame?: Frame | string;
  /** Default "average". */
  method?: Method;
  /** Whether to list only the cells that get a value. Default: if the grid is very fine and little is covered. */
  partial?: boolean;
  /** For images whose axes are XLON and XLAT. */
  assumeFrame?: Frame | string;
}

/** Resamples images in any projection onto a grid. Where they overlap they are averaged, or to conserve added. */
export async function mosaic(input: SkyImage | readonly SkyImage[], options: MosaicOptions): Promise<SkyMap> {
  const given = [input].flat();
  for (const image of given.length > 0 ? given : [undefined]) checkImage(image);
  checkKeys("mosaic", options, ["grid", "frame", "method", "partial", "assumeFrame"]);
  if (typeof options.grid?.size !== "number")
    throw new ParameterError("mosaic needs a grid, such as healpix({ nside: 64 })");
  const images = given.flatMap((image) => image.hdus);
  const fields = images
    .map(imageField)
    .map((field) =>
      field.frame.name === "unknown"
        ? { ...field, frame: toFrame(options.assumeFrame ?? field.frame) }
        : field,
    );
  const [first] = fields;
  const frame = options.frame === undefined ? first.frame : toFrame(options.frame);
  const warnings = [
    ...new Set(images.flatMap((image) => [...image.warnings, ...image.wcs.warnings])),
    ...first.warnings,
  ];
  const cards = withFrameCards(first.cards, frame);
  const [polarization, ...others] = fields.map(
    (field) =>
      new Polarization(first.columns, first.columns, cards, frameChange(field.frame, frame), warnings),
  );
  for (const [i, { columns, frame: own }] of fields.entries()) {
    if (columns.length !== first.columns.length)
      throw new DataError(
        `image ${i + 1} has ${columns.length} planes, but the first has ${first.columns.length}`,
      );
    if (columns[0].unit !== first.columns[0].unit)
      warnings.push(
        `image ${i + 1} has the unit ${columns[0].unit ?? "none"}, unlike the first; its values are not converted`,
      );
    if (!sameFrame(own, first.frame) && [polarization, ...others].some(({ turns }) => turns))
      throw new DataError("images of Q and U must share one frame");
  }
  const close = (): void => {
    for (const image of given) image.close();
  };
  const parts = { grid: options.grid, frame, cards, warnings, scratch: given[0].parts.scratch, close };
  return fieldsToMap(fields, {
    parts,
    method: checkChoice(
      "the method for images",
      checkMethod(options.method ?? "average"),
      METHODS.filter((each) => each !== "spline"),
    ),
    polarization,
    count: first.columns.length,
    partial: options.partial,
  });
}
