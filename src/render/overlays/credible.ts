// The borders of a probability's credible regions.
import { DataError } from "../../core/errors.ts";
import type { Color } from "../colors.ts";
import type { Lens } from "../lens.ts";
import { numberLabel } from "../text.ts";
import { type Densities, densitiesOfImage, densitiesOfMap } from "./densities.ts";
import { type Lattice, sampledLattice } from "./lattice.ts";
import { levelMarks } from "./level-marks.ts";
import { contourPaths } from "./marching.ts";
import type { Overlay, Subject } from "./overlay.ts";
import { circlePath } from "./paths.ts";
import { type Sampler, sourceOf } from "./samplers.ts";

/** A blank has no probability, so a region is closed where the values end. */
function withoutBlanks(sampler: Sampler): Sampler {
  const { cell, isMixed } = sampler;
  return { cell, isMixed, at: async (...given) => (await sampler.at(...given)).map((value) => value || 0) };
}

/** A region that fell between the samples is shown by a ring at its peak. */
function pathsAt(lattice: Lattice, level: number, lens: Lens, { peak }: Densities): number[][] {
  if (lattice.values.some((value) => value >= level)) return contourPaths(lattice, level, lens);
  const [[x], [y]] = lens.toPicture(Float64Array.of(peak[0]), Float64Array.of(peak[1]));
  return x >= 0 && x <= lens.width && y >= 0 && y <= lens.height ? [circlePath(x, y, 2)] : [];
}

export async function credibleOverlay(
  subject: Subject,
  asked: readonly number[] | true,
  color: Color,
  signal?: AbortSignal,
): Promise<Overlay> {
  // The widest is labeled first, since it has the most room outside it.
  const percents = asked === true ? [90, 50] : [...new Set(asked)].sort((a, b) => b - a);
  const source = await sourceOf(subject);
  if (!source) throw new DataError("credible contours need a map, or an image that has celestial axes");
  const densities = await (source.map
    ? densitiesOfMap(source.map, subject.column, percents, signal)
    : densitiesOfImage(source.image, subject.column, percents, signal));
  const warnings = [...densities.warnings];
  return {
    name: "credible",
    warnings,
    async draw(scene, labels) {
      const lens = source.turned(scene.lens);
      const lattice = await sampledLattice(lens, withoutBlanks(densities.sampler), scene.signal);
      const levels = percents.map((percent, k) => ({
        label: `${numberLabel(percent)}%`,
        paths: pathsAt(lattice, densities.levels[k], lens, densities),
      }));
      return levelMarks(levels, { color, textSize: scene.textSize, labels, warnings });
    },
  };
}
