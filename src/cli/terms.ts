// The command's words for the library's options and calls.

import type { Call, Terms } from "../core/notice.ts";

const FLAGS: Readonly<Record<string, string>> = {
  overwrite: "force",
  parameters: "pv",
  positions: "columns",
  statistic: "bin",
};

const CALLS: Readonly<Record<Call, string>> = {
  project: "--projection",
  regrid: "hpx map",
  toImage: "hpx image",
  toMap: "hpx map",
};

export const TERMS: Terms = {
  option(name, value): string {
    const flag = FLAGS[name] ?? name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (typeof value === "object") {
      const pairs = Object.entries(value).map((pair) => pair.join("="));
      return `--${flag} ${pairs.join(",")}`;
    }
    if (value === false) return `--no-${flag}`;
    return value === undefined || value === true ? `--${flag}` : `--${flag} ${value}`;
  },
  call: (name): string => CALLS[name],
};
