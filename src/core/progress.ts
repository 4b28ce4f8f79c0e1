/** Told the fraction of a long piece of work that is done, from 0 to 1. */
export type Progress = (fraction: number) => void;

export interface ProgressOptions {
  onProgress?: Progress;
}

/** Reports one step's progress as the part of the whole between `from` and `to`. */
export function stage(progress: Progress | undefined, from: number, to: number): Progress | undefined {
  return progress && ((fraction: number): void => progress(from + (to - from) * fraction));
}

/** How a long piece of work is watched and stopped. */
export interface Job {
  readonly progress?: Progress;
  readonly signal?: AbortSignal;
}
