import { fit } from "../analysis/fit.ts";
import type { FitOptions } from "../estimate/types.ts";
import type { FilterOptions } from "../filter/types.ts";
import { filter } from "../filter/whole-series.ts";
import type { SvParameters } from "../model/model.ts";

export type Task = { readonly returns: ArrayLike<number> } & (
  | { readonly kind: "fit"; readonly options: FitOptions }
  | { readonly kind: "filter"; readonly options: FilterOptions; readonly model: SvParameters }
);

export default function runTask(task: Task): object {
  return task.kind === "fit" ? fit(task.returns, task.options) : filter(task.model, task.returns, task.options);
}
