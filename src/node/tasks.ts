// Every task that a worker thread can be given, by name. Each is loaded when it is first asked for.
import type { Task } from "../core/tasks.ts";

type AnyTask = Task<never, never, unknown>;

export const TASKS: Readonly<Record<string, () => Promise<AnyTask>>> = {
  "harmonic-bands": async () => (await import("../harmonics/phases.ts")).BAND_TASK,
  "harmonic-rings": async () => (await import("../harmonics/rings.ts")).RING_TASK,
  "harmonic-round-trips": async () => (await import("../harmonics/round-trip.ts")).ROUND_TRIP_TASK,
  "harmonic-tilts": async () => (await import("../harmonics/tilt.ts")).TILT_TASK,
  "hips-pictures": async () => (await import("../formats/hips/picture-task.ts")).PICTURE_TASK,
  overlaps: async () => (await import("../resample/area/overlap-task.ts")).OVERLAP_TASK,
  stencils: async () => (await import("../resample/stencil-task.ts")).STENCIL_TASK,
  "plain-lines": async () => (await import("../formats/catalogue/text-plain.ts")).PLAIN_LINES,
};
