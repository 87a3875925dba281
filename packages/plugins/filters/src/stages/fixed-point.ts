/** Rounds half up. */
export function in256ths(value: number): number {
  return Math.floor(256 * value + 0.5);
}
