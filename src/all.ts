// The entry point "ratvol/browser/all": every other one that runs in a browser.
export * from "./backtest/index.ts";
export * from "./estimate.ts";
export * from "./forecast/index.ts";
export * from "./index.ts";
export * from "./io/index.ts";
export * from "./plot/index.ts";
export * from "./rational/index.ts";
export * from "./report/index.ts";
export * from "./risk/index.ts";
export * from "./simulate/index.ts";
