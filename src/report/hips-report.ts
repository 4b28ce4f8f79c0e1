// What `hpx info` adds for a HiPS.

import type { PyramidFacts } from "../map/pyramid.ts";
import { describeHierarchy } from "../resample/order-fit.ts";

export function hipsLines(facts: PyramidFacts): [label: string, text: string][] {
  const { title, orders, tileWidth, formats, format, hierarchy, skyFraction } = facts;
  const [lowest, deepest] = [orders[0], orders[orders.length - 1]];
  const span = deepest - lowest + 1 === orders.length ? `${lowest} to ${deepest}` : orders.join(", ");
  const read = formats.length > 1 ? `; ${format} is read` : "";
  const share =
    skyFraction === undefined ? "not stated" : `${Number((100 * skyFraction).toPrecision(3))}% of the sky`;
  return [
    ["HiPS", title ?? "no title"],
    [
      "orders",
      orders.length > 1 ? `${span}; the lower ones hold ${describeHierarchy(hierarchy)}` : `${lowest}`,
    ],
    ["tiles", `${tileWidth} pixels wide, as ${formats.join(", ")}${read}`],
    ["coverage", share],
  ];
}
