// One damaged file, opened and put to every use.
import { openAlm, openSpectra } from "fits-hpx/harmonics";
import { explain, HpxError, openData, toFits, toImage, toMap } from "fits-hpx/node";
import { random } from "../../support/sphere.js";
import { HIPS, inFolder, onServer } from "./hips.js";
import { mutated, mutatedProperties } from "./mutate.js";
import { ORIGINALS } from "./originals.js";

/** A few cards may describe a large sky, and to write all of it is no fault. */
const MOST_VALUES = 50_000;
const MOST_PIXELS_COPIED = 2 ** 23;

function usesOfMap(map) {
  const reads = [() => map.values({ count: Math.min(map.grid.size, 100) }), () => map.valueAt(0, 10)];
  if (map.grid.size * map.columns.length > MOST_VALUES) return reads;
  // Other grids would spend their time on geometry, which the file has no part in.
  if (map.grid.name !== "healpix") return [...reads, () => toFits(map)];
  return [
    ...reads,
    () => toFits(map),
    () => toImage(map).then(toFits),
    () => toMap(map, { nside: 1 }).then(toFits),
  ];
}

function usesOfImage(image) {
  const pixels = image.shape.reduce((total, length) => total * length, 1);
  const reads = [() => image.valueAt(0, 0), ...(pixels > MOST_PIXELS_COPIED ? [] : [() => toFits(image)])];
  if (pixels > MOST_VALUES) return reads;
  const sample = () => toMap(image, { method: "nearest" }).then((map) => map.valueAt(0, 0));
  return [...reads, () => image.values(), sample];
}

function usesOf({ map, image, catalogue, header }) {
  if (map) return [() => explain(map), ...usesOfMap(map), () => map.close()];
  if (image) return [() => explain(image), ...usesOfImage(image)];
  if (catalogue) return [() => explain(catalogue), () => toMap(catalogue, { nside: 1 }).then(toFits)];
  return header ? [() => explain(header)] : [];
}

const ofFile = ({ name, bytes }) => ({
  name,
  open: { coefficients: openAlm, spectra: openSpectra }[name],
  offer: (next, use) => use(mutated(bytes, next)),
});

const ofHips = (host, path) => ({
  name: `${path} ${host.name}`,
  offer: (next, use) =>
    host({ ...HIPS, [path]: (path === "properties" ? mutatedProperties : mutated)(HIPS[path], next) }, use),
});

export const SUBJECTS = [
  ...ORIGINALS.map(ofFile),
  ...[inFolder, onServer].flatMap((host) => Object.keys(HIPS).map((path) => ofHips(host, path))),
];

/** A fault is an error that is not ours, or one of ours that has lost a word. */
export async function faultsOf(seed) {
  const { name, open = openData, offer } = SUBJECTS[seed % SUBJECTS.length];
  const result = { name, isOpened: false, faults: [] };
  const failed = (error) => {
    if (!(error instanceof HpxError) || /undefined|\[object/.test(error.message))
      result.faults.push(String(error?.stack));
  };
  await offer(random(seed), async (input) => {
    const contents = await open(input).catch(failed);
    result.isOpened = contents !== undefined;
    for (const use of open === openData && contents ? usesOf(contents) : [])
      await Promise.resolve().then(use).catch(failed);
  });
  return result;
}
