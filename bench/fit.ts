// The default fit of the S&P 500, with the choice of dofU and of leverage, against one pass of the filter.
import { filter } from "ratvol";
import { fit } from "ratvol/estimate";
import { duration, measure, printTable } from "./measure.ts";
import { sp500 } from "./series.ts";

export function benchFit(): void {
  const { returns } = sp500();
  let passes = 0;
  const { model } = fit(returns, {
    leverage: "auto",
    onProgress: ({ evaluations }) => {
      passes = evaluations;
    },
  });
  const works = [() => fit(returns, { leverage: "auto" }), () => filter(model, returns)];
  const [whole, pass] = works.map((work) => measure(work, 3));
  const times = { Fit: duration(whole), "One pole-zero pass": duration(pass), Ratio: (whole / pass).toFixed(1) };
  printTable("Maximum likelihood on the S&P 500", [{ "Passes on the grid": passes, ...times }]);
}
