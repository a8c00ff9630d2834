/** For each p, the least value at which the weights so far reach that share of their sum, which is one. */
export function weightedQuantiles(
  values: readonly number[],
  weights: readonly number[],
  ps: readonly number[],
): number[] {
  const order = [...values.keys()].sort((i, j) => values[i] - values[j]);
  return ps.map((p) => {
    let rank = 0;
    for (let total = weights[order[0]]; total < p && rank + 1 < order.length; ) total += weights[order[++rank]];
    return values[order[rank]];
  });
}
