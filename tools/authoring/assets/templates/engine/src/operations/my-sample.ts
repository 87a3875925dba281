import { defineOperation, inputError } from 'stripline/sdk';
import { WIDEST } from '../sums/engine.ts';
import { rowSums } from '../sums/kernel.ts';

export const operation = defineOperation({
  name: 'my-sample',
  summary: 'Sums each row from the left, up to each pixel',
  inputs: ['image'],
  example: 'in.png -o sums.npy',
  async run({ image }, _, context) {
    if (image.type !== 'u8' || image.channels !== 1 || image.width > WIDEST) {
      const message = `my-sample takes an 8-bit grey image, up to ${WIDEST} wide.`;
      throw inputError('bad-input', message, 'Convert it with "stripline run copy".');
    }
    return { output: await context.kernel(rowSums, image) };
  },
});
