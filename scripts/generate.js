// Writes the sources that are made from other things, into the `generated` folders.
import { existsSync } from "node:fs";

await import("./compile-kernels.js");
await import("./trace-font.js");
if (existsSync("scripts/trace-coasts.js")) await import("./trace-coasts.js");
