// Compiled against the packed package by .ci/check-package, and never run.
import {
  type Colormap,
  type CreateMapOptions,
  createMap,
  createProjection,
  type FrameName,
  healpix,
  hexagonal,
  type MapOptions,
  openMap,
  type ProjectionCode,
  type ProjectOptions,
  project,
  type RegridOptions,
  regrid,
  type SkyMap,
  toImageData,
  toMap,
  type ValueOptions,
} from "fits-hpx";

/** The names that an editor offers, without the type that lets any other text through. */
type Offered<T> = T extends string ? (string extends T ? never : T) : never;
export const codes: Offered<ProjectOptions["projection"]>[] = ["MOL", "HPX", "mollweide"];
export const frames: Offered<RegridOptions["frame"] | MapOptions["assumeFrame"]>[] = ["galactic", "icrs"];
export const others: [ProjectionCode, FrameName, Colormap] = ["mine", "fk5:1975", "gray"];

export function made(): Promise<number[]> {
  const map = createMap({ grid: healpix({ nside: 1 }), cells: [3], values: [1] });
  return regrid(map, { nside: 2 }).then((finer) => [map.grid.nside, finer.grid.nside, finer.grid.toRing(0)]);
}

export function opened(bytes: Uint8Array): Promise<number | undefined> {
  return openMap(bytes).then((map) =>
    map.grid.name === "healpix" ? map.grid.toNested(map.grid.nside) : map.grid.nside,
  );
}

export function converted(map: SkyMap): Promise<number>[] {
  const grid = healpix({ nside: 4 });
  return [regrid(map, { grid }), toMap(map, { grid })].map((result) =>
    result.then((each) => each.grid.nside),
  );
}

export function drawn(options: CreateMapOptions, choice: ValueOptions, code: string): Promise<number> {
  const map = createMap(options);
  map.values("Q");
  map.values(choice);
  // @ts-expect-error: a misspelled option
  map.values({ colum: "Q" });
  // @ts-expect-error: not a HEALPix grid
  createMap({ grid: hexagonal({ nside: 3 }), values: [] }).grid.toRing(0);
  createProjection(code);
  return project(map, { projection: code })
    .then((image) => toImageData(image))
    .then(({ width, data }) => width + data[0]);
}
