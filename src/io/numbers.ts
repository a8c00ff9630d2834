const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const NO_VALUE = /^(|\.|null|nan|na|n\/a|#n\/a|none)$/i;

/** A finite decimal number, or undefined. Unlike `Number`, it takes no empty text, hexadecimal or "Infinity". */
export function parseDecimal(text: string): number | undefined {
  return DECIMAL.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

export function meansNoValue(text: string): boolean {
  return NO_VALUE.test(text);
}
