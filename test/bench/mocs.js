// Operations on two MOCs of 200,000 ranges each, beside moc-wasm.
import { Moc } from "fits-hpx/regions";
import { MOC } from "../support/moc-wasm.js";
import { spherePoints, zip } from "../support/sphere.js";
import { POINTS, perPoint, report } from "./measure.js";

const ours = [1, 2].map((seed) => Moc.fromPoints(...spherePoints(220_000, seed + 1), 9));
const theirs = ours.map((moc) => MOC.fromFits(moc.toFits()));
const pairs = Float64Array.from(zip(...POINTS).flatMap(([lon, lat]) => [(lon + 360) % 360, lat]));

function compare(name, our, their) {
  const [own, peer] = [our, () => their().free?.()].map((work) => ({ seconds: perPoint(work, 1) / 1e9 }));
  report(`MOC ${name}`, own, "moc-wasm", peer);
}

for (const name of ["union", "intersection", "difference"])
  compare(
    name,
    () => ours[0][name](ours[1]),
    () => theirs[0][name](theirs[1]),
  );
compare(
  "complement",
  () => ours[0].complement(),
  () => theirs[0].complement(),
);
compare(
  "degrade",
  () => ours[0].degrade(7),
  () => theirs[0].degrade(7),
);
compare(
  "contains, a million points",
  () => ours[0].containsMany(...POINTS),
  () => theirs[0].filterCoos(pairs),
);
compare(
  "of a million points",
  () => Moc.fromPoints(...POINTS, 12),
  () => MOC.fromCoo(12, pairs),
);
