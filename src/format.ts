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
