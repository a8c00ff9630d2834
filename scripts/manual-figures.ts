// Draws the figures of the README and the tutorial anew.
import { writeFileSync } from "node:fs";
import { filter } from "ratvol";
import { backtest } from "ratvol/backtest";
import { fit } from "ratvol/estimate";
import { forecast } from "ratvol/forecast";
import { plotForecast, plotValueAtRisk, plotVolatility } from "ratvol/plot";
import { sp500 } from "../bench/series.ts";

function save(name: string, figure: string): void {
  writeFileSync(`docs/${name}.svg`, `${figure}\n`);
}

function drawVolatility(): void {
  const { returns, realized, dates, unit } = sp500();
  const { model, calibration } = fit(returns, { preset: "auto", realized });
  const filtered = filter(model, returns, { realized, band: 0.9 });
  save("sp500", plotVolatility(filtered, { dates, unit, band: 0.9, title: "S&P 500, daily" }));
  const volatilities = filtered.rows.map((row) => row.volatility);
  const ahead = forecast(model, returns, { realized, calibration, horizon: 10 });
  save("forecast", plotForecast(ahead, { returns, volatilities, unit }));
}

function drawBacktest(): void {
  const { returns, realized, dates, unit } = sp500({ from: "2010-01-01" });
  const { rows, window, level } = backtest(returns, { preset: "auto", realized });
  const limits = rows.map((row) => row.ratvol.valueAtRisk);
  save("backtest", plotValueAtRisk(returns.slice(window), limits, { dates: dates?.slice(window), unit, level }));
}

drawVolatility();
drawBacktest();
