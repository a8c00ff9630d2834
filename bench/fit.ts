// The default fit of the S&P 500, with the choice of dofU and of leverage, against one pass of the filter.
import { filter } from "ratvol";
import { fit as estimate } from "ratvol/estimate";
import { measure } from "./measure.ts";
import { sp500 } from "./sp500.ts";

export function benchFit(): void {
  const returns = sp500();
  let passes = 0;
  const { model } = estimate(returns, {
    leverage: "auto",
    onProgress: ({ evaluations }) => {
      passes = evaluations;
    },
  });
  const [whole, pass] = [() => estimate(returns, { leverage: "auto" }), () => filter(model, returns)].map(
    (work) => measure(work, 3).seconds,
  );
  console.log("Maximum likelihood on the S&P 500");
  console.table({
    "with dofU and leverage chosen": {
      "passes on the grid": passes,
      "fit, s": whole.toFixed(2),
      "pole-zero pass, s": pass.toFixed(2),
      "fit / pass": (whole / pass).toFixed(2),
    },
  });
}
