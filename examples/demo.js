// Turns the sample HEALPix map into an HPX FITS image and a figure.
import { mkdirSync } from "node:fs";
import { resolve } from "node:path";
import { mapToImage, openMap, save } from "fits-hpx/node";

const map = await openMap(new URL("../fixtures/coast-distance.fits", import.meta.url));
const image = await mapToImage(map);

mkdirSync("out", { recursive: true });
await save("out/coast-distance.fits", image, { overwrite: true });
await save("out/coast-distance.png", image, {
  overwrite: true,
  title: "Distance from the coast",
  colormap: "diverging",
  stretch: "asinh",
  min: -2500,
  max: 2500,
  coasts: true,
});
console.log(
  `HPX image: ${resolve("out/coast-distance.fits")}\nFigure:    ${resolve("out/coast-distance.png")}`,
);
