// Default figures, beside healpy's. Ours draws every cell, and healpy's samples one a pixel.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PYTHON } from "../support/python.js";
import { noiseMap } from "./maps.js";
import { command, FOLDER, report } from "./measure.js";

for (const ordering of ["ring", "nested"]) {
  const map = noiseMap(2048, ordering);
  writeFileSync(
    join(FOLDER, "script.py"),
    `import matplotlib
matplotlib.use("Agg")
import healpy as hp, matplotlib.pyplot as plt
hp.mollview(hp.read_map("${map}", nest=None), nest=${ordering === "nested" ? "True" : "False"})
plt.savefig("theirs.png")`,
  );
  report(
    `Mollweide PNG, nside 2048, ${ordering.toUpperCase()}`,
    command(`hpx image ${map} out.png --projection MOL`, "out.png"),
    "healpy's mollview",
    command(`${PYTHON} script.py`, "theirs.png", 3),
  );
}
