function compare<Value>(a: Value, b: Value): number {
  return Number(a > b) - Number(a < b);
}

/** Orders names by the numbers in them, so `frame2` precedes `frame10`, in any locale. */
export function compareNaturally(a: string, b: string): number {
  // Text is at the even places, and digits are at the odd ones.
  const [left, right] = [a.split(/(\d+)/), b.split(/(\d+)/)];
  for (let index = 0; index < Math.min(left.length, right.length); index++) {
    const order =
      index % 2 === 1
        ? compare(BigInt(left[index]), BigInt(right[index]))
        : compare(left[index], right[index]);
    if (order !== 0) return order;
  }
  return left.length - right.length || compare(a, b);
}

/** The neighbours in sorted `names` that differ only in their last number, and by more than 1. */
export function findGaps(names: readonly string[]): [before: string, after: string][] {
  const parts = names.map((name) => /^(.*?)(\d+)(\D*)$/s.exec(name));
  return names.slice(1).flatMap((name, index): [string, string][] => {
    const [before, after] = [parts[index], parts[index + 1]];
    if (!before || !after || before[1] !== after[1]) return [];
    return BigInt(after[2]) - BigInt(before[2]) > 1n ? [[names[index], name]] : [];
  });
}
