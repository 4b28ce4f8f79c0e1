import { type Ellipsoid, type Latitudes, latitudesOf } from "../sphere/ellipsoid.ts";
import { Facets } from "./facets.ts";

/** Facets on an ellipsoid. Every latitude that goes in or comes out is geodetic. */
export class GeodeticFacets extends Facets {
  declare readonly latitudes: Latitudes;

  constructor(nside: number, H: number, K: number, ellipsoid: Ellipsoid) {
    super(nside, H, K);
    this.latitudes = latitudesOf(ellipsoid);
  }

  override polarDepth(lat: number): number {
    return super.polarDepth(this.latitudes.toAuthalic(lat));
  }

  override sineOf(lat: number): number {
    return super.sineOf(this.latitudes.toAuthalic(lat));
  }

  override latitude(depth: number): number {
    return this.latitudes.toGeodetic(super.latitude(depth));
  }
}

export function facetsOn(nside: number, H: number, K: number, ellipsoid: Ellipsoid | undefined): Facets {
  return ellipsoid ? new GeodeticFacets(nside, H, K, ellipsoid) : new Facets(nside, H, K);
}
