// Damaged headers give results or typed errors. A result is written back as what it is.
import fc from "fast-check";
import { DataError, explain, openImage, Wcs } from "fits-hpx";
import { expect, test } from "vitest";
import { expected } from "../support/expected.js";
import { cardLines } from "../support/fits.js";
import { coded, PIXELS, smallImage, TAN, tableHdu, tableLines } from "../support/wcs.js";

const numRuns = Number(process.env.RUNS ?? 150);

/** Runs `use` on each mutant. Some must be read and some not, or the mutations test nothing. */
async function expectTyped(mutants, use) {
  const counts = { read: 0, refused: 0 };
  const attempt = async (mutant) => {
    try {
      await use(mutant);
      counts.read++;
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      counts.refused++;
    }
  };
  await fc.assert(fc.asyncProperty(mutants, attempt), { numRuns });
  expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(numRuns / 50);
}

function useHeader(header) {
  const wcs = Wcs.fromHeader(header);
  const pixels = wcs.axes.map((_, axis) => PIXELS[axis % 2]);
  const world = wcs.pixelToWorldMany(pixels);
  wcs.worldToPixelMany(world);
  explain(header);
  const written = wcs.toHeader();
  // A refusal of our own cards is a fault, and not a typed error.
  expect(() => Wcs.fromHeader(written)).not.toThrow();
  expect(Wcs.fromHeader(written).pixelToWorldMany(pixels)).toEqual(world);
}

const textEdits = (pieces) =>
  fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(...pieces)), { minLength: 1, maxLength: 3 });

function edited(text, edits) {
  return edits.reduce(
    (now, [at, cut, piece]) => now.slice(0, at % now.length) + piece + now.slice((at % now.length) + cut),
    text,
  );
}

test("WAT strings", () => {
  const headers = expected("iraf").map(({ header }) => header);
  const pieces = [...'0123456789 .-E"=', "", "E308", "999999999", " 16. ", " projp99=1 ", " lngcor="];
  const mutants = fc.tuple(fc.constantFrom(...headers), fc.nat(), textEdits(pieces));
  return expectTyped(mutants, ([header, which, edits]) => {
    const keys = Object.keys(header).filter((key) => key.startsWith("WAT"));
    const key = keys[which % keys.length];
    useHeader({ ...header, [key]: edited(header[key], edits) });
  });
});

test("the values of WCS cards", () => {
  const plate = {
    PLTRAH: 2,
    PLTDECD: 40,
    PPO3: 1e5,
    PPO6: 1e5,
    XPIXELSZ: 25,
    YPIXELSZ: 25,
    AMDX1: 67,
    AMDY1: 67,
  };
  const headers = [
    ...expected("headers").map(({ header }) => header),
    ...Array(8)
      .fill([
        coded("TAN-SIP", { A_ORDER: 2, B_ORDER: 2, A_2_0: 1e-3 }),
        coded("TPV", { PV1_4: 0.1 }),
        coded("HPX", { CTYPE3: "CUBEFACE" }),
        coded("CAR", { NAXIS1: 36000, NAXIS2: 9 }),
        { ...TAN, CTYPE1: "CRLN-CEA", CTYPE2: "CRLT-CEA", CRVAL2: 0, NAXIS1: 9, NAXIS2: 200 },
        plate,
      ])
      .flat(),
  ];
  const others =
    "NAXIS NAXIS1 WCSAXES CUNIT1 CUNIT2 CROTA2 LONPOLE LATPOLE EQUINOX EPOCH RADESYS PC1_2 CD2_1 CD9_9 CTYPE3 CRVAL33 PV1_0 PV1_1 PV1_2 PV2_1 PV2_2 PROJP1 A_ORDER MJD-OBS";
  const values = [
    0,
    1,
    -1,
    2,
    0.5,
    90,
    -90,
    180,
    999,
    1e9,
    1e308,
    -1e308,
    1e-300,
    5e-324,
    undefined,
    true,
    "",
    "x",
    "rad",
    "Sine Latitude",
    "RA---NCP",
    "DEC--GLS",
    "solar_x",
  ];
  const changes = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...values)), { minLength: 1, maxLength: 3 });
  return expectTyped(fc.tuple(fc.constantFrom(...headers), changes), ([header, edits]) => {
    const keys = [...Object.keys(header), ...others.split(" ")];
    const changed = edits.map(([which, value]) => [keys[which % keys.length], value]);
    useHeader(cardLines({ ...header, ...Object.fromEntries(changed) }).join("\n"));
  });
});

test("the records and extensions of tables", () => {
  const lines = [...tableLines("CPDIS", 1, 1), ...tableLines("D2IMDIS", 2, 1)];
  const file = smallImage(
    { ...TAN, lines },
    ...["WCSDVARR", "D2IMARR"].map((name) => tableHdu(name, 1, (x, y) => (x + y) / 99)),
  );
  const places = [...file.toString("latin1").matchAll(/\d/g)].map(({ index }) => index);
  const edit = fc.tuple(fc.constantFrom(...places), fc.nat(2), fc.constantFrom(...Buffer.from("01239-.E: ")));
  return expectTyped(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
    const bytes = Buffer.from(file);
    for (const [at, before, byte] of edits) bytes[at - before] = byte;
    useHeader((await openImage(bytes)).header);
  });
});
