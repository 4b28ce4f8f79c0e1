export { type Alm, almIndex, createAlm, filterAlm } from "./alm.ts";
export {
  addAlm,
  almFromPolar,
  almToPolar,
  divideAlm,
  type ModeOptions,
  multiplyAlm,
  type PolarAlm,
  selectAlm,
} from "./arithmetic.ts";
export type { BinnedSpectra } from "./bins.ts";
export {
  type Dipole,
  type DipoleOptions,
  fitDipole,
  type RemovalOptions,
  removeDipole,
  removeMonopole,
} from "./dipole.ts";
export { type Extrema, type ExtremaOptions, findExtrema, type Peaks } from "./extrema.ts";
export {
  almToFits,
  type OpenSpectraOptions,
  openAlm,
  openBeam,
  openSpectra,
  spectraToFits,
} from "./files.ts";
export { type Gradient, synthesizeGradient } from "./gradient.ts";
export type { MapAlm } from "./map-alm.ts";
export { type SpectrumOptions, spectraOf } from "./map-spectra.ts";
export { type AlmOptions, almOf } from "./maps.ts";
export { type RandomMapOptions, randomMap } from "./random-map.ts";
export { type AlmRotation, rotateAlm } from "./rotate.ts";
export { type SmoothOptions, smooth } from "./smooth.ts";
export { addSources, type SourceOptions, type Sources } from "./sources.ts";
export { gaussianBeam, gaussianSky, powerSpectra, type Spectra } from "./spectra.ts";
export { type AnalysisOptions, analyze, carriedLmax, synthesize, synthesizeAt } from "./transform.ts";
export { pixelWindow, type WindowOptions } from "./window.ts";
