import { checkFinite, checkKeys } from "../checks.ts";

/** A complex number. */
export interface Complex {
  /** The real part. */
  readonly re: number;
  /** The imaginary part. */
  readonly im: number;
}

/** Wherever a complex number goes in, a plain number is a real one. */
export type ComplexLike = Complex | number;

export function complex(re: number, im: number = 0): Complex {
  return { re, im };
}

export function checkComplex(name: string, value: unknown): Complex {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    return complex(checkFinite(name, value, "a finite number or { re, im }"));
  }
  checkKeys(`the parts of ${name}`, value, ["re", "im"]);
  const { re, im } = value as Complex;
  return complex(checkFinite(`${name}.re`, re), checkFinite(`${name}.im`, im));
}

export function abs(z: Complex): number {
  return Math.hypot(z.re, z.im);
}

export function conjugate(z: Complex): Complex {
  return complex(z.re, -z.im);
}

export function plus(a: Complex, b: Complex): Complex {
  return complex(a.re + b.re, a.im + b.im);
}

export function minus(a: Complex, b: Complex): Complex {
  return complex(a.re - b.re, a.im - b.im);
}

export function times(a: Complex, b: Complex): Complex {
  return complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
}

export function over(a: Complex, b: Complex): Complex {
  const size = abs(b);
  return times(complex(a.re / size, a.im / size), complex(b.re / size, -b.im / size));
}
