// The maps whose spectra are taken.

import { withSelection } from "../formats/selection.ts";
import { HealpixGrid } from "../grid/healpix.ts";
import { almBehind, withAlmBehind } from "../harmonics/map-alm.ts";
import { usuallyMeasured } from "../harmonics/maps.ts";
import { otherColumns, withWarnings } from "../map/left-out.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { type Data, type Opened, opened } from "./inputs.ts";
import { mapOfOpened } from "./make-map.ts";
import { checkMapOptions, type MapOptions } from "./map-options.ts";
import { withinOf } from "./within-option.ts";

/** A file of coefficients stays one, so that it needs no analysis. */
async function mapOrCoefficients(input: Opened, options: MapOptions): Promise<SkyMap> {
  const map = await mapOfOpened([input], options);
  return input.map && !options.within ? withAlmBehind(map, almBehind(input.map)) : map;
}

/** A map of each input. A catalogue is binned over the whole sky, at the nside of the other input if there is one. */
export async function spectrumMaps(
  data: readonly Data[],
  given: MapOptions,
  isColumnChosen: boolean,
): Promise<SkyMap[]> {
  checkMapOptions(given);
  const inputs: Opened[] = [];
  await withSelection(given, async (shared) => {
    for (const each of data) inputs.push(await opened(each, shared));
  });
  const options = { ...given, within: await withinOf(inputs[0], given) };
  const maps = new Map<Opened, SkyMap>();
  for (const input of inputs.filter(({ sort }) => sort !== "catalogue"))
    maps.set(input, await mapOrCoefficients(input, options));
  for (const input of inputs.filter(({ sort }) => sort === "catalogue")) {
    const [other] = maps.values();
    const nside = options.nside ?? (other?.grid instanceof HealpixGrid ? other.grid.nside : undefined);
    maps.set(
      input,
      await mapOfOpened([input], {
        ...options,
        nside,
        ellipsoid: options.ellipsoid ?? other?.grid.ellipsoid,
        partial: false,
      }),
    );
  }
  const made = inputs.map((input) => maps.get(input) as SkyMap);
  if (isColumnChosen) return made;
  const measured = usuallyMeasured(made);
  return made.map((map, i) =>
    inputs[i].catalogue || almBehind(map)
      ? map
      : withWarnings(map, otherColumns(map.parts.columns, measured[i])),
  );
}
