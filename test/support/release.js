// Runs what was written for a release, and sums up each result in a few numbers.
import { readFileSync } from "node:fs";
import { openFits } from "fits-hpx/node";

export const SOURCES = "ra,dec,flux,sigma\n10.5,-20.25,1.5,0.1\n10.6,-20.2,2.5,0.2\n200,45,3,1\n";

/** How many values are set, their sum weighted by place, and a spread of them. */
function digest(values) {
  const set = values.filter((value) => !Number.isNaN(value));
  const moment = values.reduce((total, value, i) => total + (value || 0) * (1 + (i % 11)), 0);
  return [
    set.length,
    moment / set.length,
    ...[0, 0.3, 0.6, 0.9].map((at) => set[Math.floor(at * set.length)]),
  ];
}

export async function summaryOf(result) {
  if (result.columns) {
    const values = await Promise.all(result.columns.map((_, column) => result.values({ column })));
    const columns = result.columns.map(({ name, type }) => `${name} ${type}`);
    return { form: [result.grid.name, result.frame.name, ...columns], numbers: values.flatMap(digest) };
  }
  if (result.wcs) {
    const planes = result.shape.slice(2).reduce((a, b) => a * b, 1);
    const values = await Promise.all(Array.from({ length: planes }, (_, plane) => result.values(plane)));
    return { form: [result.shape.join("x"), result.type], numbers: values.flatMap(digest) };
  }
  return { form: [], numbers: [...result].flatMap((each) => (each.length ? [...each] : each)) };
}

export const commandsOf = (folder) => readFileSync(`${folder}/commands.txt`, "utf8").trim().split("\n");

/** What a command line printed, or else the file that it wrote. */
export async function summaryOfCommand(line, stdout, path) {
  if (stdout) {
    const [titles, ...rows] = stdout.trim().split("\n");
    return { form: [titles], numbers: rows.flatMap((row) => row.split(",").map(Number)) };
  }
  const [command, , output] = line.split(" ");
  const { map, image } = await openFits(
    path(command === "tiles" ? `${output}/Norder0/Dir0/Npix3.fits` : output),
  );
  return summaryOf(map ?? image);
}

export const flagsIn = (help) => [...new Set(help.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm))];
