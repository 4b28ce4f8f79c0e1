import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { answerFor } from "../support/server.js";
import { FILES, hpxIn, largeMap, started } from "./remote.js";

test.each([
  ["info @map.fits", /nside 128, ordering nested/],
  ["map @points.csv.gz - --nside 2", /NSIDE += +2 /],
  ["image @small.fits.gz - --like @header.txt", /CRVAL2 += +20/],
  ["coords @image.fits @points.csv", /^x,y\n4\.5,4\.5\n/],
  ["spectrum @small.fits --cross @small.fits.gz --lmax 2", /^ell,TT\n0,18\d{5}\./],
])("hpx %s takes URLs, and shows none of their secrets", async (line, printed) => {
  const server = await started();
  const words = line.split(" ").map((word) => (word[0] === "@" ? server.withSecrets(word.slice(1)) : word));
  const { status, stdout, stderr } = await hpxIn(workspace().folder, ...words);
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(printed);
  expect(stdout + stderr).not.toContain("secret");
});

test("the threads of hpx tiles do not each fetch the file", async () => {
  const file = largeMap(512, 1);
  const server = await started(undefined, { file });
  const { folder, read } = workspace();
  const flags = ["--threads", "3", "--formats", "fits", "--tile-width", "512"];
  expect(await hpxIn(folder, "tiles", server.withSecrets("file"), "out", ...flags)).toMatchObject({
    status: 0,
  });
  expect(server.bytesSent()).toBe(file.length);
  for (const name of ["properties", "Norder0/Dir0/Npix11.fits"])
    expect(read(`out/${name}`).includes("secret")).toBe(false);
});

test("a file that changes midway leaves no output", async () => {
  const [file, other] = [largeMap(256, 1), largeMap(256, 1, "RING")];
  const server = await started((answer, request, i) => (i > 1 ? answerFor(request, other) : answer), {
    file,
  });
  const { folder, list } = workspace();
  expect(await hpxIn(folder, "map", server.withSecrets("file"), "out.fits")).toEqual({
    status: 1,
    stdout: "",
    stderr: `hpx: ${server.origin}/file changed on the server while it was being read; open it again\n`,
  });
  expect(list()).toEqual([]);
});

test.each(["map", "tiles"])("hpx %s does not take a URL for its output", async (command) => {
  const server = await started();
  const { folder, list } = workspace({ "small.fits": FILES["small.fits"] });
  const { status, stderr } = await hpxIn(folder, command, "small.fits", server.withSecrets("out"));
  expect([status, stderr]).toEqual([2, "hpx: the output cannot be a URL; give a path\n"]);
  expect(list()).toEqual(["small.fits"]);
});
