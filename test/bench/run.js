// `npm run bench` runs every suite, and `npm run bench -- NAME…` some. Each has a process of its own.
import { execFileSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";

const SUITES = [
  "jobs",
  "projections",
  "headers",
  "cells",
  "grids",
  "regions",
  "mocs",
  "layouts",
  "resampling",
  "harmonics",
  "features",
  "map-making",
  "scaling",
  "browser",
  "figures",
  "stores",
  "viewer",
];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : SUITES;
const unknown = chosen.find((name) => !SUITES.includes(name));
if (unknown) throw new Error(`there is no suite ${unknown}; choose from ${SUITES.join(", ")}`);

console.log(`${availableParallelism()} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log("| Work | fits-hpx | Peer | Peer's time over ours |\n| --- | --- | --- | --- |");
for (const name of chosen) execFileSync(process.execPath, [`test/bench/${name}.js`], { stdio: "inherit" });
