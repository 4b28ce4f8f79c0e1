// FITS files built byte by byte, apart from the library's own writer.

const ARRAYS = {
  B: Uint8Array,
  I: Int16Array,
  J: Int32Array,
  K: BigInt64Array,
  E: Float32Array,
  D: Float64Array,
};
const BITPIX = { B: 8, I: 16, J: 32, K: 64, E: -32, D: -64 };

export const TYPES = Object.values(ARRAYS);

const formOf = (values) => Object.keys(ARRAYS).find((form) => values instanceof ARRAYS[form]);

function literal(value) {
  if (typeof value === "string") return `'${value.replaceAll("'", "''").padEnd(8)}'`;
  return (typeof value === "boolean" ? "FT"[Number(value)] : String(value).toUpperCase()).padStart(20);
}

/** Keywords with values as 80-column lines. An undefined value leaves its card out; `lines` are added as typed. */
export function cardLines({ lines = [], ...cards }) {
  const given = Object.entries(cards).filter(([, value]) => value !== undefined);
  return [...given.map(([key, value]) => `${key.padEnd(8)}= ${literal(value)}`), ...lines].map((line) =>
    line.padEnd(80),
  );
}

const pad = (bytes, filler) =>
  Buffer.concat([bytes, Buffer.alloc((2880 - (bytes.length % 2880)) % 2880, filler)]);

export function bigEndian(values) {
  const bytes = Buffer.from(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
  return values.BYTES_PER_ELEMENT === 1 ? bytes : bytes[`swap${8 * values.BYTES_PER_ELEMENT}`]();
}

export const hdu = (cards, data = Buffer.alloc(0)) =>
  Buffer.concat([pad(Buffer.from(`${cardLines(cards).join("")}END`, "latin1"), " "), pad(data, 0)]);

export const primary = (cards = {}) => hdu({ SIMPLE: true, BITPIX: 8, NAXIS: 0, EXTEND: true, ...cards });

/** Columns are { name, values, repeat }; the first gives the row count. */
export function table(columns, cards = {}) {
  const widths = columns.map(({ values, repeat = 1 }) => repeat * values.BYTES_PER_ELEMENT);
  const rows = columns[0].values.byteLength / widths[0];
  const stored = columns.map(({ values }) => bigEndian(values));
  const data = Array.from({ length: rows }, (_, row) =>
    stored.map((bytes, i) => bytes.subarray(row * widths[i], (row + 1) * widths[i])),
  );
  const fields = columns.flatMap(({ name, values, repeat = 1 }, i) => [
    [`TTYPE${i + 1}`, name],
    [`TFORM${i + 1}`, repeat + formOf(values)],
  ]);
  const shape = { NAXIS: 2, NAXIS1: widths.reduce((a, b) => a + b), NAXIS2: rows, PCOUNT: 0, GCOUNT: 1 };
  return hdu(
    {
      XTENSION: "BINTABLE",
      BITPIX: 8,
      ...shape,
      TFIELDS: columns.length,
      ...Object.fromEntries(fields),
      ...cards,
    },
    Buffer.concat(data.flat()),
  );
}

/** A full-sky map from one typed array, or from columns. */
export function mapFile(values, cards = {}) {
  const columns = Array.isArray(values) ? values : [{ name: "SIGNAL", values }];
  const NSIDE = Math.sqrt(columns[0].values.length / 12);
  return Buffer.concat([
    primary(),
    table(columns, { PIXTYPE: "HEALPIX", ORDERING: "RING", NSIDE, ...cards }),
  ]);
}

export function imageFile(values, shape, cards = {}, extension = false) {
  const axes = Object.fromEntries(shape.map((length, i) => [`NAXIS${i + 1}`, length]));
  const [first, last] = extension
    ? [{ XTENSION: "IMAGE" }, { PCOUNT: 0, GCOUNT: 1 }]
    : [{ SIMPLE: true }, {}];
  return hdu(
    { ...first, BITPIX: BITPIX[formOf(values)], NAXIS: shape.length, ...axes, ...last, ...cards },
    bigEndian(values),
  );
}

/** Each cell holds its own index. */
export function indices(count, Type = Float32Array) {
  const values = new Type(count);
  for (let i = 0; i < count; i++) values[i] = Type === BigInt64Array ? BigInt(i) : i;
  return values;
}

/** Where the data of a file's first HDU starts. */
export const dataOffset = (file) =>
  2880 *
  Math.ceil(
    (Buffer.from(file)
      .toString("latin1")
      .search(/END {77}/) +
      80) /
      2880,
  );

/** A copy of a file with one card replaced. */
export function withCard(file, key, value) {
  const bytes = Buffer.from(file);
  const at = bytes.indexOf(`${key.padEnd(8)}=`);
  if (at < 0) throw new Error(`no ${key} card`);
  bytes.write(cardLines({ [key]: value })[0] ?? " ".repeat(80), at, "latin1");
  return bytes;
}
