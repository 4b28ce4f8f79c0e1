// What a map's header states of its grid and frame, in the many ways that producers state it.

import { checkChoice, checkWhole } from "../../core/check.ts";
import { DataError, fromFile } from "../../core/errors.ts";
import type { Notice } from "../../core/notice.ts";
import { notice } from "../../core/notice.ts";
import { shown } from "../../core/text.ts";
import { Header } from "../../fits/header.ts";
import { type HealpixGrid, healpix } from "../../grid/healpix.ts";
import { ORDERINGS, type Ordering } from "../../grid/healpix-options.ts";
import { frameOfMap, unknownFrame } from "../../map/map-cards.ts";
import type { FurtherAxis } from "../../map/meaning.ts";
import { describeFrame, type Frame, sameFrame, toFrame } from "../../sphere/frame.ts";
import type { OpenMapOptions } from "../format.ts";

function orderingIn(header: Header): Ordering | undefined {
  const word = (
    header.string("ORDERING") ?? header.string("ORDER")?.replace(/^[-+\d.]+$/, "")
  )?.toUpperCase();
  if (word?.startsWith("RING")) return "ring";
  if (word?.startsWith("NEST")) return "nested";
  const flag = header.string("NEST") ?? header.string("NESTED") ?? header.string("HPXNEST");
  return /^(T|1|TRUE)$/i.test(flag ?? "") ? "nested" : /^(F|0|FALSE)$/i.test(flag ?? "") ? "ring" : undefined;
}

export class Stated {
  readonly header: Header;
  readonly warnings: Notice[];
  readonly axes: readonly FurtherAxis[];
  private readonly options: OpenMapOptions;

  constructor(
    header: Header,
    options: OpenMapOptions,
    axes: readonly FurtherAxis[] = [],
    warnings: Notice[] = [],
  ) {
    this.warnings = warnings;
    this.header = header;
    this.axes = axes;
    this.options = options;
  }

  /** For another HDU of the same map: its own cards, then those that it inherits. */
  under(own: Header, inherited: Header = this.header): Stated {
    return new Stated(new Header([...own.cards, ...inherited.cards]), this.options, this.axes, this.warnings);
  }

  /** Whether another HDU's cards leave the grid, the frame and the sign of U as they are. */
  agreesWith(header: Header): boolean {
    const other = this.under(header);
    return (
      other.nside === this.nside &&
      (orderingIn(header) ?? orderingIn(this.header)) === orderingIn(this.header) &&
      sameFrame(frameOfMap(other.header), frameOfMap(this.header)) &&
      ["FIRSTPIX", "LASTPIX", "POLCCONV", "ELLIPSOI"].every(
        (key) => !this.header.has(key) || other.word(key) === this.word(key),
      )
    );
  }

  word(key: string): string | undefined {
    return this.header.string(key)?.toUpperCase();
  }

  /** A card's number, or undefined if it holds anything else. */
  loose(key: string): number | undefined {
    const value = Number(this.header.string(key)?.replace(/d/i, "e"));
    return Number.isFinite(value) ? value : undefined;
  }

  get nside(): number | undefined {
    const order = this.loose("ORDER") ?? -1;
    const nside = this.loose("NSIDE") ?? this.loose("HPXNSIDE") ?? (order >= 0 ? 2 ** order : 0);
    return nside > 0
      ? nside
      : this.options.assumeNside && checkWhole("assumeNside", this.options.assumeNside, 1, 2 ** 29);
  }

  get ordering(): Ordering {
    const stated = orderingIn(this.header);
    const assumed =
      this.options.assumeOrdering && checkChoice("assumeOrdering", this.options.assumeOrdering, ORDERINGS);
    if (stated && assumed && stated !== assumed)
      this.warnings.push(
        notice(
          "assumption-unused",
          (terms) => `the file says that it is ${stated}, so ${terms.option("assumeOrdering")} is not used`,
          { ordering: stated },
        ),
      );
    if (stated ?? assumed) return (stated ?? assumed) as Ordering;
    const problem = this.word("ORDERING")
      ? `ORDERING = ${shown(this.word("ORDERING"))} is not RING or NESTED`
      : "there is no ORDERING card";
    throw new DataError(
      (terms) =>
        `${problem}, and the order of the cells cannot be guessed; give ${terms.option("assumeOrdering", "ring")} or ${terms.option("assumeOrdering", "nested")}`,
      { code: "ordering-unknown" },
    );
  }

  grid(nside: number, ordering: Ordering = this.ordering): HealpixGrid {
    return fromFile("NSIDE", () => healpix({ nside, ordering }));
  }

  frame(): Frame {
    const stated = frameOfMap(this.header);
    const assumed =
      this.options.assumeFrame === undefined ? undefined : toFrame(this.options.assumeFrame, "assumeFrame");
    if (stated.name === "unknown" && assumed) return assumed;
    if (assumed && !sameFrame(stated, assumed))
      this.warnings.push(
        notice(
          "assumption-unused",
          (terms) =>
            `the file says that it is ${describeFrame(stated)}, so ${terms.option("assumeFrame")} is not used`,
          { frame: stated },
        ),
      );
    if (stated.name === "unknown") {
      const cause = this.header.string("COORDSYS")
        ? `COORDSYS = ${shown(this.header.string("COORDSYS"))}`
        : "no COORDSYS card";
      this.warnings.push(unknownFrame(cause));
    }
    return stated;
  }
}
