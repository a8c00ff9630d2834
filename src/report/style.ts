/** A figure is drawn at each of these widths, and a page shows the one that suits it. */
export const WIDTHS = { wide: 840, narrow: 360 } as const;

export const STYLE = `
:root { color-scheme: light; --line: #d9dee5; --quiet: #505b69; }
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 24px 16px 48px; max-width: ${WIDTHS.wide + 32}px; background: #fff; color: #1c2430;
  font: 16px/1.5 system-ui, sans-serif; }
h1, p, li, dt { overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.6rem; line-height: 1.25; }
h2 { margin: 36px 0 8px; padding-bottom: 4px; border-bottom: 1px solid var(--line); font-size: 1.2rem; break-after: avoid; }
p { margin: 8px 0; }
header p, footer, .caption { color: var(--quiet); }
footer { margin-top: 36px; border-top: 1px solid var(--line); font-size: 0.85rem; }
figure { margin: 12px 0; break-inside: avoid; }
figure > svg { display: block; width: 100%; height: auto; }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 10px; margin: 20px 0; }
.figures div { padding: 10px 12px; border: 1px solid var(--line); border-radius: 6px; font-size: 0.85rem; }
.figures dd { margin: 0; color: var(--quiet); }
.figures b { display: block; color: #1c2430; font-size: 1.6rem; }
.headline { margin: 20px 0 0; font-size: 1.25rem; line-height: 1.35; }
.note { color: var(--quiet); font-size: 0.85rem; }
.box { margin: 14px 0; padding: 10px 14px; border-left: 4px solid #d55e00; background: #fff5ec; font-size: 0.9rem; }
.box h2 { margin: 0; border: 0; font-size: 1rem; }
.box p { margin-bottom: 0; }
.box ul { margin: 0; padding-left: 18px; }
.passed { border-color: #00795a; background: #edf8f3; }
.checks { margin: 12px 0; padding: 0; list-style: none; }
.checks li { display: flex; gap: 10px; align-items: baseline; margin: 8px 0; break-inside: avoid; }
.checks b { flex: 0 0 4.9em; border-radius: 4px; background: #eceff3; font-size: 0.8rem; text-align: center; }
.checks .passes b { background: #dcf1e8; color: #005c44; }
.checks .fails b { background: #fde3cf; color: #8f3a00; }
.checks small { display: block; color: var(--quiet); font-size: 0.85rem; }
.meanings { display: grid; grid-template-columns: auto 1fr; gap: 2px 14px; font-size: 0.85rem; }
.meanings dt { white-space: nowrap; }
.meanings dd { margin: 0; color: var(--quiet); }
.caption { margin: 16px 0 2px; font-size: 0.9rem; break-after: avoid; }
time { white-space: nowrap; }
/* A shadow on the right shows that there is more to scroll to. */
.table { overflow-x: auto; break-inside: avoid; background: linear-gradient(#fff, #fff) right / 24px 100% no-repeat local,
  linear-gradient(to left, #aab3bf, #fff) right / 16px 100% no-repeat; }
table { border-collapse: collapse; font-size: 0.8rem; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 0 4px 14px; border-bottom: 1px solid var(--line); text-align: right; white-space: nowrap; }
th:first-child { padding-left: 0; text-align: left; }
tbody th { font-weight: normal; }
@media screen and (max-width: 600px) { th:first-child { white-space: normal; } }
.narrow { display: none; }
@media screen and (max-width: 600px) { .wide { display: none; } .narrow { display: block; max-width: 440px; } }
`;
