export {
  cellCountToNside,
  fromUniq,
  nsideToCellCount,
  nsideToOrder,
  nsideToResolution,
  orderToNside,
  resolutionToNside,
  toUniq,
} from "./grid/orders.ts";
export { type CellsInOptions, cellsIn, rangesAtOrder, rangesIn } from "./region/cells-in.ts";
export type { MocFitsOptions } from "./region/moc/fits.ts";
export type { MocFeature } from "./region/moc/geojson.ts";
export { Moc } from "./region/moc/moc.ts";
export type { Region, RegionMode, RegionOptions } from "./region/region.ts";
export type { Corners, PolygonOptions } from "./region/shapes/corners.ts";
export { disc } from "./region/shapes/disc.ts";
export { box, ellipse, type TurnedShapeOptions } from "./region/shapes/ellipse.ts";
export { footprint } from "./region/shapes/footprint.ts";
export { polygon } from "./region/shapes/polygon.ts";
export { type StripOptions, strip } from "./region/shapes/strip.ts";
export { fromGeoJson, parseRegion } from "./region/text/parse.ts";
export { fromVector, separation, toVector } from "./sphere/points.ts";
