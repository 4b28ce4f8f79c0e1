// Writes the sources that are made from other things, into the `generated` folders.

await import("./compile-kernels.js");
await import("./trace-font.js");
await import("./trace-coasts.js");
