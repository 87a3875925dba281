import { createImage, defineKernel, type Image } from 'stripline/sdk';

/** The definition, which the engine must equal. With no `cpu` form, it also runs with no board. */
export const rowSums = defineKernel<Image, Image>({
  name: 'my-sample',
  reference({ width, height, data }) {
    const sums = createImage({ width, height, channels: 1, type: 's32' });
    for (let index = 0; index < data.length; index++) {
      sums.data[index] = data[index] + (index % width === 0 ? 0 : sums.data[index - 1]);
    }
    return sums;
  },
});
