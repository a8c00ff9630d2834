// Draws the README's figure anew.
import { writeFileSync } from "node:fs";
import { filter } from "ratvol";
import { fit } from "ratvol/estimate";
import { plotVolatility } from "ratvol/plot";
import { sp500 } from "../bench/series.ts";

const { returns, dates, unit } = sp500();
const result = filter(fit(returns, { leverage: "fit" }).model, returns, { band: 0.9 });
writeFileSync("docs/sp500.svg", `${plotVolatility(result, { dates, unit, band: 0.9, title: "S&P 500, daily" })}\n`);
