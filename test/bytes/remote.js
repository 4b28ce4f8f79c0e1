import { execFile } from "node:child_process";
import { gzipSync } from "node:zlib";
import { onTestFinished, vi } from "vitest";
import { COMMAND } from "../support/command.js";
import { bigEndian, cardLines, hdu, imageFile, indices, mapFile, primary } from "../support/fits.js";
import { serve } from "../support/server.js";

const TAN = {
  ...{ CTYPE1: "GLON-TAN", CRPIX1: 4.5, CRVAL1: 10, CDELT1: -2 },
  ...{ CTYPE2: "GLAT-TAN", CRPIX2: 4.5, CRVAL2: 20, CDELT2: 2 },
};
const column = (nside) => [{ name: "SIGNAL", values: indices(12 * nside ** 2), repeat: 256 }];
const plain = {
  "map.fits": mapFile(column(128), { NSIDE: 128, ORDERING: "NESTED", COORDSYS: "G" }),
  "small.fits": mapFile(column(8), { COORDSYS: "G" }),
  "image.fits": imageFile(indices(64), [8, 8], TAN),
  "points.csv": Buffer.from("glon,glat\n10,20\n11,21\n"),
  "header.txt": Buffer.from(cardLines({ NAXIS: 2, NAXIS1: 8, NAXIS2: 8, ...TAN }).join("\n")),
};

/** Every cell and pixel holds its own index. Each file is there with and without ".gz". */
export const FILES = Object.fromEntries(
  Object.entries(plain).flatMap(([name, bytes]) => [
    [name, bytes],
    [`${name}.gz`, gzipSync(bytes, { level: 1 })],
  ]),
);

/** A map of any size that is made as it is served. Each cell holds its index modulo 2^24, in every column. */
export function largeMap(nside, columns, ORDERING = "NESTED") {
  const [width, rows] = [4 * columns, 12 * nside ** 2];
  const fields = Array.from({ length: columns }, (_, i) => [`TFORM${i + 1}`, "E"]);
  const head = Buffer.concat([
    primary(),
    hdu({
      ...{ XTENSION: "BINTABLE", BITPIX: 8, NAXIS: 2, NAXIS1: width, NAXIS2: rows, PCOUNT: 0, GCOUNT: 1 },
      ...{ TFIELDS: columns, ...Object.fromEntries(fields) },
      ...{ PIXTYPE: "HEALPIX", ORDERING, NSIDE: nside, COORDSYS: "G" },
    }),
  ]);
  return {
    length: head.length + 2880 * Math.ceil((width * rows) / 2880),
    subarray(start, end = this.length) {
      const values = new Float32Array(Math.ceil((end - start) / 4) + 1);
      const first = Math.floor(start / 4) - head.length / 4;
      for (let i = 0; i < values.length; i++) values[i] = Math.floor((first + i) / columns) % 2 ** 24;
      const bytes = bigEndian(values).subarray(start % 4, (start % 4) + end - start);
      if (start < head.length) head.copy(bytes, 0, start);
      return bytes;
    },
  };
}

export async function started(alter, files = FILES) {
  const server = await serve(files, alter);
  onTestFinished(server.close);
  const withSecrets = (path) => `${server.origin.replace("//", "//me:secret@")}/${path}?key=secret,1`;
  return { ...server, withSecrets };
}

/** Skips the waits between tries, which are 250 ms and its doubles. */
export function retryAtOnce() {
  const real = setTimeout;
  const timers = vi.spyOn(globalThis, "setTimeout");
  const isWait = (delay, rest) => [250, 500, 1000, 2000].includes(delay) && rest.length === 2;
  timers.mockImplementation((call, delay, ...rest) => real(call, isWait(delay, rest) ? 0 : delay, ...rest));
  onTestFinished(() => timers.mockRestore());
}

/** Runs the command without blocking, since the server is in this process. */
export function hpxIn(cwd, ...args) {
  return new Promise((resolve) =>
    execFile(process.execPath, [COMMAND, ...args], { cwd }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
}
