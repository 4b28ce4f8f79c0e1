// The CDS's MOC library. On Node 20 its own entry point cannot load its WebAssembly.
import { readFileSync } from "node:fs";
import * as bindings from "@fxpineau/moc-wasm/moc_bg.js";

const module = new WebAssembly.Module(readFileSync("node_modules/@fxpineau/moc-wasm/moc_bg.wasm"));
const { exports } = new WebAssembly.Instance(module, { "./moc_bg.js": bindings });
bindings.__wbg_set_wasm(exports);
exports.__wbindgen_start?.();

export const { MOC } = bindings;
