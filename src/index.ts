export type { ColumnStats, StatsPlace } from "./analysis/column-stats.ts";
export type { CredibleArea } from "./analysis/credible.ts";
export type { Input } from "./bytes/place.ts";
export type { ByteSource, BytesLike } from "./bytes/source.ts";
export type { BinningOptions } from "./convert/binning-options.ts";
export { type CalcOptions, calc } from "./convert/calc.ts";
export type { ImageOptions } from "./convert/image-request.ts";
export type { Data, RegionInput } from "./convert/inputs.ts";
export type { MapOptions } from "./convert/map-options.ts";
export type { NoiseOptions } from "./convert/noise-options.ts";
export { openOverlay } from "./convert/open-overlay.ts";
export type { PointArgument } from "./convert/points/arguments.ts";
export { convertPoints, type PointList, type PointTable } from "./convert/points/convert.ts";
export type { PointOptions } from "./convert/points/options.ts";
export { project } from "./convert/project.ts";
export { solveMap } from "./convert/solve-map.ts";
export {
  type CredibleOptions,
  credibleLevels,
  type Stats,
  type StatsOptions,
  stats,
} from "./convert/stats.ts";
export { toImage } from "./convert/to-image.ts";
export { toMap } from "./convert/to-map.ts";
export { type MocOptions, toMoc } from "./convert/to-moc.ts";
export type { AbortOptions } from "./core/abort.ts";
export type { Code } from "./core/codes.ts";
export { DataError, HpxError, ParameterError } from "./core/errors.ts";
export type { Notice, Terms } from "./core/notice.ts";
export type { ProgressOptions } from "./core/progress.ts";
export type { Card, CardValue } from "./fits/card.ts";
export type { DataType } from "./fits/encoding.ts";
export type { Header } from "./fits/header.ts";
export type { HeaderLike } from "./fits/header-input.ts";
export type { PointKind } from "./formats/catalogue/positions.ts";
export type { TableColumn, TableValues } from "./formats/csv/lines.ts";
export { toCsv } from "./formats/csv/write.ts";
export type { Contents, OpenImageOptions, OpenMapOptions } from "./formats/format.ts";
export { toGeoTiff } from "./formats/geotiff/to-geotiff.ts";
export { type OpenHipsOptions, openHips } from "./formats/hips/open.ts";
export { type FitsContents, openCatalogue, openData, openFits, openImage, openMap } from "./formats/open.ts";
export { toFits } from "./formats/to-fits.ts";
export { type DoubleHealpixGrid, doubleHealpix } from "./grid/double.ts";
export type { Grid, Ring } from "./grid/grid.ts";
export { type HealpixGrid, healpix } from "./grid/healpix.ts";
export type { HealpixOptions, Ordering } from "./grid/healpix-options.ts";
export { type Healpix64Grid, healpix64 } from "./grid/healpix64.ts";
export { type HexagonalGrid, hexagonal } from "./grid/hexagonal.ts";
export { type TriangularGrid, type TriangularOptions, triangular } from "./grid/triangular.ts";
export type { Noise } from "./harmonics/map-making/noise.ts";
export type { SolveMapOptions } from "./harmonics/map-making/solved-map.ts";
export type { Samples } from "./harmonics/map-making/timeline.ts";
export type { Layout } from "./layout/layouts.ts";
export { type LayoutOptions, mapToImage } from "./layout/to-image.ts";
export { imageToMap, type ToMapOptions } from "./layout/to-map.ts";
export type { Catalogue } from "./map/catalogue.ts";
export type { KindChoices, KindOptions } from "./map/choose-kinds.ts";
export { type ColumnInfo, UNSEEN } from "./map/column.ts";
export { type ColumnValues, type CreateMapOptions, createMap } from "./map/create.ts";
export type { PlaneOptions } from "./map/image-values.ts";
export type { Kind } from "./map/meaning.ts";
export type { ColumnChoice, ColumnChoices } from "./map/select.ts";
export type { SkyImage } from "./map/sky-image.ts";
export type {
  ColumnReadOptions,
  HealpixMap,
  MapGrid,
  SkyMap,
  ValueAtOptions,
  ValueOptions,
} from "./map/sky-map.ts";
export type { PolarizationConvention } from "./map/stokes.ts";
export { createMultiOrderMap, type MultiOrderMapOptions } from "./map/to-multi-order.ts";
export type { ProjectionDefinition, RawProjection } from "./projection/definition.ts";
export {
  type ConformalLatitudes,
  conformalLatitudes,
  type Distortion,
  distortion,
  distortionMany,
} from "./projection/distortion.ts";
export type { ProjectionCode } from "./projection/names.ts";
export type { Projection } from "./projection/projection.ts";
export { createProjection, listProjections, registerProjection } from "./projection/registry.ts";
export { type ColorScale, colorScale } from "./render/color-scale.ts";
export { type Pixels, toImageData } from "./render/image-data.ts";
export type { Colormap, Limits, PngOptions, Stretch } from "./render/options.ts";
export type { OverlayInput, OverlayOptions, OverlayPoint } from "./render/overlays/options.ts";
export { toPng } from "./render/png.ts";
export { toSvg } from "./render/to-svg.ts";
export { explain } from "./report/explain.ts";
export type { Report } from "./report/map-report.ts";
export { type Binner, type BinOptions, createBinner, type Points, type Statistic } from "./resample/bin.ts";
export type { Method } from "./resample/methods.ts";
export { type MosaicOptions, mosaic } from "./resample/mosaic.ts";
export type { ProjectOptions } from "./resample/project.ts";
export { type RegridOptions, regrid } from "./resample/regrid.ts";
export type { Ellipsoid, EllipsoidLike } from "./sphere/ellipsoid.ts";
export type { Frame, FrameName } from "./sphere/frame.ts";
export { type FrameTransform, frameTransform } from "./sphere/frame-transform.ts";
export { type CellTie, findCells, type NoTie } from "./wcs/cells.ts";
export type { Seam } from "./wcs/seam.ts";
export { Wcs, type WcsOptions } from "./wcs/wcs.ts";
