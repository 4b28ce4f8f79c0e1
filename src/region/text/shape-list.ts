// The shapes of a file, and what it holds that has no area.
import { DataError } from "../../core/errors.ts";
import { type Notice, notice } from "../../core/notice.ts";
import { allOf } from "../../core/text.ts";
import { regionWithout, unionOfRegions } from "../combined.ts";
import type { Region } from "../region.ts";
import { disc } from "../shapes/disc.ts";

export class ShapeList {
  readonly doubts: Notice[] = [];
  private readonly included: Region[] = [];
  private readonly excluded: Region[] = [];
  private readonly passed: Map<string, number> = new Map();

  add(shape: Region, isExcluded = false): void {
    (isExcluded ? this.excluded : this.included).push(shape);
  }

  passOver(name: string): void {
    this.passed.set(name, (this.passed.get(name) ?? 0) + 1);
  }

  /** What any shape includes and none excludes. With only exclusions, that is the rest of the sphere. */
  region(): Region {
    const { included, excluded } = this;
    if (included.length + excluded.length === 0)
      throw new DataError(
        `there is no shape with an area${this.passed.size > 0 ? `, only ${this.counts()}` : ""}`,
        {
          code: "bad-shape",
        },
      );
    const kept = included.length > 0 ? unionOfRegions(included) : disc(0, 90, 180);
    const whole = excluded.length > 0 ? regionWithout(kept, unionOfRegions(excluded)) : kept;
    const leftOut =
      this.passed.size > 0 ? [notice("left-out", `what has no area is left out: ${this.counts()}`)] : [];
    return whole.withWarnings([...this.doubts, ...leftOut]);
  }

  private counts(): string {
    return allOf(
      Array.from(this.passed, ([name, count]) => `${count} × ${name}`),
      6,
    );
  }
}
