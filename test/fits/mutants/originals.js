// A small, sound file of every form that has a parser of ours.
import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { almToFits, createAlm, spectraToFits } from "fits-hpx/harmonics";
import { imageFile, indices, mapFile, primary, table } from "../../support/fits.js";
import { asciiFixture, TILED } from "../../support/packed.js";

const join = (...parts) => Buffer.concat(parts);
const columns = (lists) => Object.entries(lists).map(([name, values]) => ({ name, values }));
const SKY = { PIXTYPE: "HEALPIX", ORDERING: "NESTED", NSIDE: 2, COORDSYS: "G" };
const PLAIN = mapFile(columns({ I: indices(48), Q: indices(48), U: indices(48) }), SKY);

const stored = ["fixtures/format-1", "fixtures/format-2"].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(".gz"))
    .map((name) => [`${folder}/${name}`, gunzipSync(readFileSync(`${folder}/${name}`))]),
);

const offsets = BigInt64Array.from({ length: 12 }, (_, block) => BigInt((block === 9 ? 4 : 0) - 4 * block));
const coverage = imageFile(offsets, [12], { PIXTYPE: "HEALSPARSE", NSIDE: 1 });
const sparse = Int32Array.of(-1, -1, -1, -1, 5, -1, 6, 7);
const HEALSPARSE = { PIXTYPE: "HEALSPARSE", NSIDE: 2, SENTINEL: -1 };
const UNIQ = BigInt64Array.of(5n, 16n, 17n, 72n);
const MULTI_ORDER = { ORDERING: "NUNIQ", NSIDE: undefined, MOCORDER: 2 };
const bands = table(
  columns({
    CHANNEL: indices(2, Int32Array),
    NSIDE: Int32Array.of(1, 2),
    E_MIN: Float64Array.of(1, 2),
    E_MAX: Float64Array.of(2, 4),
  }),
  { EXTNAME: "BANDS", AXCOLS1: "E_MIN,E_MAX" },
);
const counts = columns({ PIX: Int32Array.of(3, 40), CHANNEL: Int16Array.of(0, 1), VALUE: indices(2) });
const TAN = { CTYPE1: "RA---TAN", CTYPE2: "DEC--TAN", CRPIX1: 4, CRPIX2: 3, CDELT1: -2, CDELT2: 2 };

const built = {
  "a full sky": PLAIN,
  "packed rows": mapFile([{ name: "T", values: indices(48, Int16Array), repeat: 16 }], {
    TSCAL1: 2,
    TZERO1: 1,
    TNULL1: 7,
    FIRSTPIX: 0,
    LASTPIX: 47,
    lines: ["LONG    = 'It goes on&'", "CONTINUE  'and on'", "HIERARCH A B = 1.5D3 / note"],
  }),
  "maps in rows": mapFile([{ name: "T", values: indices(192), repeat: 96 }], { ...SKY, TDIM1: "(48,2)" }),
  "maps in one row": mapFile([{ name: "T", values: indices(96), repeat: 96 }], { ...SKY, TDIM1: "(2,48)" }),
  "a partial map": mapFile(columns({ PIXEL: Int32Array.of(47, 0, 9), T: indices(3) }), {
    ...SKY,
    INDXSCHM: "EXPLICIT",
  }),
  "a map as rows of an image": imageFile(indices(96), [48, 2], SKY),
  HealSparse: join(coverage, imageFile(sparse, [8], HEALSPARSE, true)),
  "HealSparse records": join(
    coverage,
    table(columns({ A: sparse, B: indices(8) }), { ...HEALSPARSE, PRIMARY: "A" }),
  ),
  "HealSparse bits": join(
    coverage,
    imageFile(
      Uint8Array.of(0, 0, 5, 128),
      [4],
      { ...HEALSPARSE, NSIDE: 4, BITPACK: true, SENTINEL: false },
      true,
    ),
  ),
  "a HealSparse wide mask": join(
    coverage,
    imageFile(indices(16, Uint8Array), [16], { ...HEALSPARSE, WIDEMASK: true, WWIDTH: 2, SENTINEL: 0 }, true),
  ),
  "a multi-order map": mapFile(columns({ UNIQ, PROBDENSITY: indices(4) }), MULTI_ORDER),
  "a MOC": mapFile(columns({ UNIQ }), MULTI_ORDER),
  "a MOC of ranges": mapFile(columns({ RANGE: BigInt64Array.of(1n << 56n, 2n << 58n) }), {
    ...MULTI_ORDER,
    ORDERING: "RANGE",
  }),
  "a gamma-ray SPARSE table": join(
    mapFile(counts, { ...SKY, INDXSCHM: "SPARSE", BANDSHDU: "BANDS", HPX_REG: "DISK(10,20,180)" }),
    bands,
  ),
  "a gamma-ray LOCAL table": join(
    mapFile(columns({ CHANNEL0: indices(48), CHANNEL1: indices(48) }), {
      ...SKY,
      INDXSCHM: "LOCAL",
      BANDSHDU: "BANDS",
      HPX_REG: "DISK(10,20,180)",
    }),
    bands,
  ),
  "a catalogue": join(
    primary(),
    table(columns({ RA: indices(9), DEC: indices(9), N: indices(9, Int16Array) })),
  ),
  "a cube": imageFile(indices(96, Int16Array), [8, 6, 2], { ...TAN, CTYPE3: "FREQ", BSCALE: 2, BLANK: 5 }),
  coefficients: almToFits(createAlm(3)),
  spectra: spectraToFits({ TT: Float64Array.of(0, 1, 2), EE: Float64Array.of(0, 0, 1) }),
};

export const ORIGINALS = [
  ...Object.entries(built),
  ...stored,
  ...["full", "partial", "bands", "catalogue"].map((name) => [`ASCII ${name}`, asciiFixture(name)]),
  ...TILED.map(({ name, packed }) => [name, packed]),
].map(([name, bytes]) => ({ name, bytes: Buffer.from(bytes) }));
