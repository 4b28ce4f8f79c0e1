import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { convertPoints, HpxError, healpix, setThreads, toFits, toMap } from "fits-hpx/node";
import { expect, test, vi } from "vitest";
import { HEADERS } from "../support/headers.js";
import { PIECE, padded, pointsIn } from "../support/text.js";
import { useEagerThreads } from "../support/threads.js";

const SEED = 15;
const outcome = (work) =>
  work.catch((error) => {
    if (!(error instanceof HpxError)) throw error;
    return error;
  });

function ecsvHeader(names, delimiter) {
  const types = { note: "string", flux: "float32" };
  const columns = names.map((name) => `# - {name: ${name}, datatype: ${types[name] ?? "float64"}}\n`);
  return `# %ECSV 1.0\n# ---\n# delimiter: '${delimiter}'\n# datatype:\n${columns.join("")}`;
}

test("plain numbers are rounded as Number rounds them", async () => {
  const digits = (most) =>
    fc.array(fc.nat(9), { minLength: 1, maxLength: most, size: "max" }).map((each) => each.join(""));
  const written = fc
    .tuple(
      fc.constantFrom("", "-", "+"),
      digits(16),
      digits(22),
      fc.option(fc.integer({ min: -230, max: 230 })),
    )
    .map(
      ([sign, whole, fraction, power]) => `${sign}${whole}.${fraction}${power === null ? "" : `e${power}`}`,
    );
  // Halfway between two doubles, and just to either side.
  const ties = fc
    .tuple(fc.bigInt(2n ** 52n, 2n ** 53n - 1n), fc.nat(12), fc.constantFrom(-1n, 0n, 1n))
    .map(([odd, shift, nudge]) => {
      const text = String((2n * odd + 1n) * 5n ** BigInt(shift) * 1000n + nudge);
      return `${text[0]}.${text.slice(1)}e${text.length - 4 - shift}`;
    });
  const printed = fc
    .tuple(fc.double({ min: 1, max: 1e3, noNaN: true }), fc.nat(20))
    .map(([x, n]) => x.toExponential(n));
  const texts = [
    ...fc.sample(fc.oneof(written, ties, printed), { seed: SEED, numRuns: 3000 }),
    "-0",
    "1e23",
    "5.",
    ".5",
  ];
  const start = padded(`ra,dec,flux\n${"1,2,3.5\n".repeat(20)}`);
  const { points } = await pointsIn(start + texts.map((text) => `1,2,${text}\n`).join(""));
  expect(points.slice(20).map(([, , value]) => value)).toEqual(texts.map(Number));
});

test.each(["text", "ECSV"])(
  "lines of %s give the same from their bytes as from their text",
  async (format) => {
    const isEcsv = format === "ECSV";
    const odd = [
      ...[
        "",
        " ",
        "NaN",
        "nan1",
        "inf",
        "NA",
        "-",
        ".",
        "1e",
        "1e999",
        "91",
        "-90",
        "1d2",
        "0x1",
        "1 2",
        "1,5",
        "1.5.",
        "1,040",
      ],
      ...[
        "−5",
        "12:30:00",
        "#",
        "# a",
        "#N/A",
        "//",
        "Total",
        "subject",
        "é",
        "\u00a0#",
        "\t",
        "\f",
        "a\u00a0b",
        '"7"',
        "ra",
      ],
      ...[
        '"',
        '""',
        '"a, ""b"""',
        '"#"',
        '" # a"',
        '"1" ',
        '" 1"',
        '"1"2',
        '"NA"',
        "null",
        '"Total"',
        '"a\nb"',
        'a"b',
      ],
    ];
    const field = fc.oneof(
      { weight: 9, arbitrary: fc.constantFrom("1", "-2.25", "+.5", "3e1", '"4.5"') },
      fc.constantFrom(...odd),
    );
    const fields = fc.oneof(
      { weight: 9, arbitrary: fc.array(field, { minLength: 4, maxLength: 4 }) },
      fc.array(field, { maxLength: 6 }),
    );
    const forms = fc.record({
      separator: fc.constantFrom(",", ", ", " ", "  ", ...(isEcsv ? [] : [";", "\t", "|"])),
      end: fc.constantFrom("\n", "\r\n", "\r"),
      names: fc.constantFrom(
        ["id", "ra", "dec", "flux"],
        ["flux", "dec", isEcsv ? "ra" : "ra_[arcmin]", "note"],
      ),
      rows: fc.array(fields, { minLength: 1, maxLength: 3 }),
    });
    let read = 0;
    await fc.assert(
      fc.asyncProperty(forms, async ({ separator, end, names, rows }) => {
        const textOf = (lines) => lines.map((each) => each.join(separator) + end).join("");
        const start =
          (isEcsv ? ecsvHeader(names, separator[0]) : "") +
          textOf([names, ...Array(20).fill([1.5, 2.5, 3.5, 4.5])]);
        // A piece of mostly blank lines is left to the reader of text.
        const both = [0, 200].map(async (blanks) => {
          const result = await outcome(pointsIn(padded(start, 0, end) + textOf(rows) + end.repeat(blanks)));
          return result.message ?? [result.points.slice(20), result.warnings.map(({ message }) => message)];
        });
        const [fromBytes, fromText] = await Promise.all(both);
        expect(fromBytes).toEqual(fromText);
        if (Array.isArray(fromText)) read++;
      }),
      { seed: SEED, numRuns: Number(process.env.RUNS ?? 70) },
    );
    expect(read).toBeGreaterThan(20);
  },
);

const CELLS = healpix({ nside: 2 });
const ROWS = Array.from({ length: 24 }, (_, cell) => [cell, ...CELLS.center(cell), cell / 4, "star"]);
const countOf = ({ warningDetails }) =>
  warningDetails.reduce((sum, { code, facts }) => sum + (code === "points-skipped" ? facts.count : 0), 0);

async function binnedRows(bytes) {
  const map = await toMap(bytes, { nside: 1, statistic: "sum" });
  return (await map.values("HITS")).reduce((sum, hits) => sum + hits, countOf(map));
}

async function listedRows(bytes) {
  const table = await convertPoints(Buffer.from(HEADERS["car.hdr"]), bytes, { to: "pixel" });
  return table.columns[0].values.length + countOf(table);
}

async function mapRows(bytes) {
  const map = await toMap(bytes);
  const isBinned = map.columns[0].name === "HITS";
  return (
    countOf(map) +
    (isBinned ? (await map.values()).reduce((sum, hits) => sum + (hits || 0), 0) : map.listedCells().length)
  );
}

const READERS = [
  ["CSV", "id,ra,dec,flux,note", ",", binnedRows],
  ["spaces", "id ra dec flux note", " ", binnedRows],
  ["tabs", "id\tra\tdec\tflux\tnote", "\t", binnedRows],
  ["ECSV", `${ecsvHeader(["id", "ra", "dec", "flux", "note"], " ")}id ra dec flux note`, " ", binnedRows],
  ["a list", "id;ra;dec;flux;note", ";", listedRows],
  ["a map", "healpix,ra,dec,flux,note", ",", mapRows],
];

test.each(READERS)(
  "%s: no damage to a field loses a row in silence",
  async (_, head, separator, rowsRead) => {
    const damage = fc.constantFrom(
      '"',
      '"a',
      'a"',
      '"a" b',
      '""',
      '"a\nb"',
      "",
      "NaN",
      "NA",
      "inf",
      "999",
      "x",
      separator,
      "é",
    );
    const edits = fc.array(fc.tuple(fc.nat(ROWS.length - 1), fc.constantFrom(0, 1, 2, 3, 4, 4, 4), damage), {
      minLength: 1,
      maxLength: 3,
    });
    let read = 0;
    await fc.assert(
      fc.asyncProperty(edits, async (list) => {
        const rows = ROWS.map((row) => [...row]);
        for (const [row, place, text] of list) rows[row][place] = text;
        const result = await outcome(
          rowsRead(Buffer.from([head, ...rows.map((row) => row.join(separator))].join("\n"))),
        );
        if (result instanceof HpxError) expect(result.message).toMatch(/line \d+/);
        else expect(result).toBe(ROWS.length);
        if (result === ROWS.length) read++;
      }),
      { seed: SEED, numRuns: Number(process.env.RUNS ?? 30) },
    );
    expect(read).toBeGreaterThan(5);
  },
);

test.each(READERS)(
  "%s: any damage to its bytes gives a typed error or a result",
  async (_, head, separator, rowsRead) => {
    const clean = [...Buffer.from([head, ...ROWS.slice(0, 4).map((row) => row.join(separator))].join("\n"))];
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('"#,; \t\r\n([-.e')));
    const edits = fc.array(fc.tuple(fc.nat(clean.length), fc.nat(12), fc.array(byte, { maxLength: 3 })), {
      minLength: 1,
      maxLength: 4,
    });
    await fc.assert(
      fc.asyncProperty(edits, async (list) => {
        const bytes = [...clean];
        for (const [at, length, put] of list) bytes.splice(at, length, ...put);
        const result = await outcome(rowsRead(Buffer.from(bytes)));
        if (!(result instanceof HpxError))
          expect(result).toBeLessThanOrEqual(bytes.filter((each) => each === 10 || each === 13).length + 1);
      }),
      { seed: SEED, numRuns: Number(process.env.RUNS ?? 30) },
    );
  },
);

const LONG = Buffer.from(
  `ra,dec,flux,note\n${Array.from({ length: 24_000 }, (_, i) => {
    const note = i === 13_000 ? `"${"a\n".repeat(PIECE / 8)}"` : "a note that fills the line";
    return `${(i * 0.7) % 360},${i % 500 ? (i % 89) - 0.1 : "NA"},${1 / (i + 1)},${note}\n`;
  }).join("")}`,
);

test("the map is the same to the byte for any number of threads, and so is an error", async () => {
  const warned = useEagerThreads();
  const results = [];
  for (const threads of [1, 3]) {
    setThreads(threads);
    const map = await toMap(LONG, { nside: 2, statistic: "mean" });
    expect(countOf(map)).toBe(48);
    results.push(await toFits(map));
  }
  expect(results[1]).toHaveBytes(results[0]);
  expect(await toFits(await toMap(gzipSync(LONG), { nside: 2, statistic: "mean" }))).toHaveBytes(results[0]);
  await expect(toMap(Buffer.concat([LONG, Buffer.from("1,x,3,4")]), { nside: 2 })).rejects.toThrow(
    `line ${24_002 + PIECE / 8}, column 2`,
  );
  expect(warned).not.toHaveBeenCalled();
});

test("binning tells its progress, and stops at a signal", async () => {
  const told = [];
  await toMap(LONG, { nside: 2, onProgress: (fraction) => told.push(fraction) });
  expect([new Set(told).size > 4, told.at(-1), told]).toEqual([true, 1, told.toSorted((a, b) => a - b)]);
  const stop = new AbortController();
  const onProgress = vi.fn(() => stop.abort("enough"));
  await expect(toMap(LONG, { nside: 2, signal: stop.signal, onProgress })).rejects.toBe("enough");
  expect(onProgress).toHaveBeenCalledTimes(1);
});
