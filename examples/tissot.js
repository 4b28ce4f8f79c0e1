// Tissot's ellipses: equal circles of the sphere, colored by how much angles change at their centers.
import { geoCircle } from "d3-geo";
import { createProjection, distortion } from "fits-hpx";
import { geoHpx } from "fits-hpx/d3";
import { frame, saveSvg, shape, world } from "./lib/drawing.js";

for (const code of ["HPX", "triangular"]) {
  const [projection, native] = [geoHpx(code), createProjection(code)];
  const size = frame(projection, 900);
  const ellipses = [];
  for (let lat = -72; lat <= 72; lat += 18) {
    for (let lon = -165; lon < 180; lon += 30) {
      const { angularError } = distortion(native, lon, lat);
      const fill = `hsl(0 80% ${Math.round(95 - 1.2 * angularError)}%)`;
      ellipses.push(
        shape(projection, geoCircle().center([lon, lat]).radius(3.5)(), {
          fill,
          stroke: "#600",
          "stroke-width": 0.6,
        }),
      );
    }
  }
  saveSvg(`tissot-${code.toLowerCase()}`, size, [world(projection), ellipses]);
}
