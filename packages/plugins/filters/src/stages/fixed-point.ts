/** A real number in 256ths. */
export function q8(value: number): number {
  return Math.floor(256 * value + 0.5);
}
