/** Removes the error that a product or quotient of decimal fractions picks up. */
export function tidy(value: number): number {
  return Number(value.toPrecision(14)) + 0;
}

/** To the nearest whole number, halves away from zero, so that mirror images round alike. */
export function roundAway(value: number): number {
  return value < 0 ? 0 - Math.round(-value) : Math.round(value) + 0;
}
