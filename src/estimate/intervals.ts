// A maximum likelihood fit's intervals, each held against the likelihood, and the parameters that this leaves undetermined.
import { rescaled } from "../model/model.ts";
import { PARAMETERS, type ParameterName } from "../model/parameters.ts";
import type { Pausing } from "../pausing.ts";
import { NEARLY_ONE } from "./likelihood-warnings.ts";
import { coordinateOf, modelAt } from "./problem.ts";
import { isBorneOut, isOpenBelow, type Profile, profileEnd } from "./profile.ts";
import type { Interval } from "./types.ts";
import { edgesOf, type NormalEstimate } from "./uncertainty.ts";

export interface CheckedIntervals {
  /** Those that differ from the quadratic's. Null where none can be given. */
  readonly intervals: Partial<Record<ParameterName, Interval | null>>;
  /** The parameters whose intervals reach a bound of the search, though the model itself has none there. */
  readonly unidentified: ParameterName[];
}

/** `unit` turns the problem's models into the user's. */
export function* checkIntervals(whole: Profile, estimate: NormalEstimate, unit: number): Pausing<CheckedIntervals> {
  const { problem, optimum } = whole;
  const reach = Math.atanh(NEARLY_ONE);
  // Nearer to 1, the state is so wide that each pass is slow, and the series cannot tell one a from another.
  const profile: Profile = { ...whole, problem: { ...problem, bounds: { a: [-reach, reach] } } };
  const { free } = problem;
  const onBounds = free.filter((_, k) => !optimum.axes.includes(k));
  const isSigmaLeast = optimum.point[free.indexOf("sigma")] === coordinateOf("sigma").bounds[0];
  // On another bound, or near one, the fit is suspect as a whole, and its profiles are slow.
  const isWorthProfiles =
    onBounds.length === Number(isSigmaLeast) && Math.abs(modelAt(problem, optimum.point).a) < NEARLY_ONE;
  const result: CheckedIntervals = { intervals: {}, unidentified: [] };
  for (const name of estimate.names.filter((own) => free.includes(own))) {
    const k = free.indexOf(name);
    const ends: number[] = [];
    let isOpen = false;
    for (const [side, part] of edgesOf(estimate, name).entries()) {
      const edge = optimum.point.map((x, j) => part[estimate.names.indexOf(free[j])] ?? x);
      // With sigma on its bound, the quadratic knows only the leverage that goes with that sigma.
      const isSound = !(isSigmaLeast && name === "leverage") && (yield* isBorneOut(whole, edge));
      if (!isSound && !isWorthProfiles) break;
      const step = (2 * side - 1) * Math.min(1, Math.abs(edge[k] - optimum.point[k]) + 0.01);
      const end = isSound ? { model: modelAt(problem, edge), isOpen: false } : yield* profileEnd(profile, name, step);
      const bound = coordinateOf(name).back(coordinateOf(name).bounds[side], end.model);
      ends.push(end.isOpen && name === "a" ? bound : (rescaled(end.model, unit)[name] as number));
      isOpen ||= end.isOpen;
    }
    result.intervals[name] = ends.length === 2 ? { lower: ends[0], upper: ends[1] } : null;
    if (isOpen && PARAMETERS[name].accepts(1)) result.unidentified.push(name);
  }
  // Without a covariance there are no intervals, but a ridge towards sigma = 0 can still be told.
  if (
    free.includes("sigma") &&
    !estimate.names.includes("sigma") &&
    isWorthProfiles &&
    (yield* isOpenBelow(profile, "sigma"))
  )
    result.unidentified.push("sigma");
  return result;
}
