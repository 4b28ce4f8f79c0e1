// A store finds some faults, such as a missing chunk, only as it is read.
import type { Notice } from "../../core/notice.ts";
import type { Dataset, Variable } from "./dataset.ts";

/** The dataset, with `tell` called once for each of its warnings as soon as there is one. */
export function watchedDataset(dataset: Dataset, tell: (warning: Notice) => void): Dataset {
  const { warnings, groups } = dataset;
  if (!warnings) return dataset;
  let told = 0;
  const tellNew = (): void => {
    while (told < warnings.length) tell(warnings[told++]);
  };
  const watched = (variable: Variable): Variable => ({
    ...variable,
    readText: variable.readText?.bind(variable),
    read: (start, count) => variable.read(start, count).finally(tellNew),
  });
  tellNew();
  return {
    ...dataset,
    groups: groups.map((group) => ({ ...group, variables: group.variables.map(watched) })),
  };
}
