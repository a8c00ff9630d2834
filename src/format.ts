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
  return Math.abs(value) < 10 ** digits ? value.toPrecision(digits) : value.toExponential(digits - 1);
}

/** Text from a user's file: short, and without characters that a terminal would obey. */
export function quoted(text: string | number): string {
  const shown = String(text).replace(/\p{Cc}/gu, " ");
  return `"${shown.length > 60 ? `${shown.slice(0, 60)}…` : shown}"`;
}
