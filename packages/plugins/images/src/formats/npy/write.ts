import { bytesOf, type Image, type Target } from '@stripline/core/sdk';
import { writeParts } from '../output-file.ts';
import { CODES, encodeHeader } from './header.ts';

/** The samples to write, and NumPy's name for their type. */
function storedForm({ type, arrayType, data }: Image): [ArrayBufferView, string] {
  if (arrayType === 'u32' && type === 's32') return [data, 'u4'];
  const narrowed = arrayType === 's8' && Int8Array.from(data);
  const fits = narrowed && narrowed.every((sample, index) => sample === data[index]);
  return fits ? [narrowed, 'i1'] : [data, CODES[type]];
}

export function write(image: Image, { path }: Target): Promise<void> {
  const [samples, code] = storedForm(image);
  return writeParts(path, [encodeHeader(image, code), bytesOf(samples)]);
}
