import { fit } from "../analysis/fit.ts";
import type { FitOptions } from "../estimate/types.ts";
import type { Observations } from "../filter/run.ts";
import type { FilterOptions } from "../filter/types.ts";
import { filter } from "../filter/whole-series.ts";
import type { SvParameters } from "../model/model.ts";

export type Task = { readonly observations: Observations } & (
  | { readonly kind: "fit"; readonly options: FitOptions }
  | { readonly kind: "filter"; readonly options: FilterOptions; readonly model: SvParameters }
);

export default function runTask(task: Task): object {
  const { returns, realized } = task.observations;
  return task.kind === "fit"
    ? fit(returns, { ...task.options, realized })
    : filter(task.model, returns, { ...task.options, realized });
}
