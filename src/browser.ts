// The build joins this into one file, with its packages, for a page that has no bundler.
export * from "./adapters/fitsjs.ts";
export * from "./adapters/proj4.ts";
export * from "./grids.ts";
export * from "./harmonics/index.ts";
export * from "./index.ts";
export * from "./regions.ts";
