// The Basel Committee's zones for a year of violations.

/** The Basel Committee's verdict on a year of violations. */
export interface TrafficLight {
  /** Green while a true model would have no more violations 95% of the time, and red from 99.99% on: at 1%, from 5 and from 10. */
  readonly zone: "green" | "yellow" | "red";
  /** The number of violations in that year. */
  readonly violations: number;
  /** 250 returns, or all if there are fewer. */
  readonly observations: number;
}

const YEAR = 250;

function lightFor(violations: number, observations: number, level: number): TrafficLight {
  let chance = 0;
  for (let k = 0, logTerm = observations * Math.log1p(-level); k <= violations; k++) {
    chance += Math.exp(logTerm);
    logTerm += Math.log(((observations - k) / (k + 1)) * (level / (1 - level)));
  }
  const zone = violations === 0 || chance < 0.95 ? "green" : chance < 0.9999 ? "yellow" : "red";
  return { zone, violations, observations };
}

/** The zone of the last year, and that of the year with the most violations. */
export function trafficLights(hits: readonly boolean[], level: number): { latest: TrafficLight; worst: TrafficLight } {
  const observations = Math.min(YEAR, hits.length);
  let latest = 0;
  let worst = 0;
  for (const [t, hit] of hits.entries()) {
    latest += Number(hit) - Number(t >= YEAR && hits[t - YEAR]);
    worst = Math.max(worst, latest);
  }
  return { latest: lightFor(latest, observations, level), worst: lightFor(worst, observations, level) };
}
