// The kernels' feedback step, on plain lists.
import { CARRIED_SLOTS, FACTOR, PARAMETER_SLOTS } from "../../assembly/model/feedback.ts";
import type { Backend } from "../backend/backend.ts";
import { SLOT, shelfOf } from "../backend/shelf.ts";
import { completed, feedbackOf, type SvModel } from "./model.ts";
import { PARAMETERS, type ParameterName } from "./parameters.ts";

/** What the past has fixed of the next return, in the slots of the kernels' feedback step. */
export type Carried = readonly number[];

export interface Feedback {
  /** The carried state before the first return. */
  readonly start: Carried;
  /** The carried state after the return y, given its filtered volatility. Undefined if no return moves it. */
  readonly step?: (carried: Carried, y: number, volatility: number) => Carried;
}

const ZEROS: Carried = new Array(CARRIED_SLOTS).fill(0);

export const NO_FEEDBACK: Feedback = { start: ZEROS.with(FACTOR, 1) };

/** The list of parameters that the kernels' feedback step takes. */
export function feedbackList(model: SvModel): number[] {
  const list = new Array<number>(PARAMETER_SLOTS);
  for (const [name, value] of Object.entries(completed(model))) {
    const { slot } = PARAMETERS[name as ParameterName];
    if (slot !== undefined) list[slot] = value;
  }
  return list;
}

export function feedbackFor(backend: Backend, model: SvModel): Feedback {
  const parameters = feedbackList(model);
  const shelf = shelfOf(backend);
  const step = (carried: Carried, y: number, volatility: number): Carried => {
    backend.kernels.feedBack(shelf.place(SLOT.feedback, parameters), shelf.lend(carried), y, volatility);
    return backend.take(shelf.result, CARRIED_SLOTS);
  };
  return { start: step(ZEROS, Number.NaN, 1), step: feedbackOf(model).length > 0 ? step : undefined };
}

/**
 * Whether a volatility that feedback has moved has this moment. A huge return is put down to a jump of the state with a chance
 * that falls like its size to the power dofW / degree - dofU, and z grows like that power's inverse. A scale is exponential in z.
 */
export function hasMomentWithFeedback(model: SvModel, power: number): boolean {
  const { dofU, dofW, degree } = model;
  const growth = Math.min(1, dofW / degree - dofU);
  if (power * degree >= dofW) return false;
  if (growth <= 0) return true;
  return (
    feedbackOf(model, "scale").length === 0 &&
    (feedbackOf(model, "state").length === 0 || power * degree < dofU / growth)
  );
}

/** The share of a return's innovation that the return `lag` periods later inherits through its centre. */
export function inheritedShare(model: SvModel, lag: number): number {
  return completed(model).ar ** lag;
}
