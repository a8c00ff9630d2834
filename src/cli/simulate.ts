import { requestOf } from "../estimate/request.ts";
import { PAPER_YEN, svModel } from "../model/model.ts";
import { simulate } from "../simulate/index.ts";
import type { SimulateFlags } from "./flags.ts";
import { printCsv, printJson, printNote } from "./output.ts";
import { loadSavedFit, optionsFrom } from "./parameters.ts";

export async function runSimulate(flags: SimulateFlags): Promise<void> {
  const { held } = requestOf(optionsFrom(flags, await loadSavedFit(flags)));
  const model = svModel({ ...PAPER_YEN, ...held });
  const { returns, volatilities, states, realized, seed } = simulate(model, { length: flags.length, seed: flags.seed });
  const rows = returns.map((y, t) => ({
    return: y,
    volatility: volatilities[t],
    state: states[t],
    ...(realized && { realized: realized[t] }),
  }));
  if (flags.json) return printJson({ model, seed, warnings: [] }, rows);
  if (flags.seed === undefined) printNote(`Repeat this series with --seed ${seed}`);
  return printCsv(rows);
}
