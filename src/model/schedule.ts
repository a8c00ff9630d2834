// Parameters that may vary with time.

/**
 * A value, or a function that gives it for each step. At step t, `volatility`, `c` and `observationNoise` describe that
 * observation, and `a` and `stateNoise` lead on to the next state. A function's values are checked when they are
 * needed. Steps count from 0, like the indices of the observations.
 */
export type Schedule<Value> = Value | ValueAtStep<Value>;

/**
 * A parameter as a function of time.
 *
 * @param step The index of the observation, from 0.
 * @returns The parameter's value at that step.
 */
type ValueAtStep<Value> = (step: number) => Value;

/** Checks a constant at once, and each value of a function when it is needed. */
export function readSchedule<Checked>(
  name: string,
  schedule: unknown,
  check: (name: string, value: unknown) => Checked,
): (step: number) => Checked {
  if (typeof schedule === "function") return (step) => check(`${name}(${step})`, schedule(step));
  const checked = check(name, schedule);
  return () => checked;
}

export function variesWithTime(model: object): boolean {
  return Object.values(model).some((value) => typeof value === "function");
}
