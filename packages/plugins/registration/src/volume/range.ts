import { inputError } from '@stripline/core/sdk';
import { isFloat, type Volume, voxelsIn } from '../kinds/volume.ts';

export function checkFinite({ type, data, size }: Volume, name: string): void {
  if (!isFloat(type)) return;
  for (let index = 0; index < data.length; index++) {
    if (Number.isFinite(data[index])) continue;
    const place = size.map(
      (side, axis) => Math.floor(index / voxelsIn(size.slice(0, axis))) % side,
    );
    const message = `${name} has samples that are not finite: (${place.join(', ')}) is ${data[index]}.`;
    throw inputError('not-finite', message, "Replace them first, as NumPy's nan_to_num does.");
  }
}

/** The least and greatest values that any of the volumes stands for. */
export function rangeOf(...volumes: Volume[]): { min: number; max: number } {
  const ends = volumes.flatMap(({ data, scale }) => {
    let [least, most] = [data[0], data[0]];
    for (let index = 1; index < data.length; index++) {
      if (data[index] < least) least = data[index];
      if (data[index] > most) most = data[index];
    }
    return [least, most].map((sample) => (scale ? scale.slope * sample + scale.intercept : sample));
  });
  return { min: Math.min(...ends), max: Math.max(...ends) };
}
