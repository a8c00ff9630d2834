// Numbers in messages.

/** Three significant digits. */
export function brief(value: number): string {
  const rounded = Number(value.toPrecision(3));
  return Math.abs(rounded) < 1e6 ? String(rounded) : rounded.toExponential();
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** For a table: trailing zeros stay. */
export function rounded(value: number, digits: number = 4): string {
  const text = value.toPrecision(digits);
  return text.includes("e+") && Math.abs(value) < 1e15 ? Number(text).toLocaleString("en-US") : text;
}

export function percentOf(share: number): string {
  return `${Number((100 * share).toPrecision(12))}%`;
}

export function pValue(test: { pValue: number }): string {
  return test.pValue < 0.001 ? "< 0.001" : test.pValue.toFixed(3);
}

/** Without characters that a terminal would obey, that turn the direction of writing, or that XML forbids. */
export function withoutControls(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202E\u2066-\u2069\uFFFE\uFFFF]/gu, " ");
}

/** Text from a user's file, kept short. */
export function quoted(text: string | number): string {
  const shown = withoutControls(String(text));
  return `"${shown.length > 60 ? `${shown.slice(0, 60)}…` : shown}"`;
}

/** Names from a user's file, the first few of them. */
export function listed(names: readonly string[], most: number = 20): string {
  return names.slice(0, most).map(quoted).join(", ") + (names.length > most ? " and more" : "");
}
