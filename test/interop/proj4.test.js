import { register } from "fits-hpx/proj4";
import proj4 from "proj4";
import { describe, expect, test } from "vitest";
import { range, spherePoints, zip } from "../support/sphere.js";
import { usePeers } from "./peer.js";

register(proj4);
const peer = usePeers();
const METERS_A_DEGREE = 111_195;
const DEFINITIONS = [
  "+proj=healpix",
  "+proj=healpix +lon_0=-33.5 +x_0=500000 +y_0=-1000 +rot_xy=45",
  "+proj=healpix +units=ft +x_0=1000",
  "+proj=rhealpix +lon_0=170 +y_0=2000000 +rot_xy=10",
  ...range(16).map((i) => `+proj=rhealpix +north_square=${i >> 2} +south_square=${i % 4}`),
];

describe.each([
  ["+R=6371000", 0.001],
  ["+ellps=WGS84", 0.01],
  ["+ellps=WGS84 +R_A", 0.001],
  ["+a=6378137 +f=0.0033528", 0.01],
  ["+a=6378137 +es=0.00669", 0.01],
])("with %s, to %f m", (figure, meters) => {
  test.each(DEFINITIONS)("%s agrees with PROJ both ways", async (words) => {
    const definition = `${words} ${figure}`;
    const { forward, inverse } = proj4(definition);
    const points = spherePoints(400, 4);
    const plane = await peer("projections.proj", definition, ...points);
    expect(zip(...points).map((point) => forward(point))).toBeNear(
      zip(...plane),
      words.includes("=ft") ? meters / 0.3048 : meters,
    );
    const back = await peer("projections.proj", definition, ...plane, true);
    expect(zip(...plane).map((point) => inverse(point))).toBeAt(zip(...back), meters / METERS_A_DEGREE);
  });
});
