// Every command reads this file, so it has only names and schemas. The work loads on first use.

import { defineOperation, z } from 'stripline/sdk';

export const operation = defineOperation({
  name: 'my-sample',
  summary: 'Cuts an image down to the box round its bright pixels',
  inputs: ['image'],
  params: z.object({
    level: z.int().min(0).max(65_535).default(128).describe('The least that counts as bright'),
  }),
  example: 'in.png -o out.png --level 200',
  async run({ image }, { level }, context) {
    const { brightBox, cut } = await import('../crop/box.ts');
    const box = context.host('bright box', () => brightBox(image, level));
    if (!box) context.warn(`No pixel reaches --level ${level}, so the image is kept whole.`);
    return { output: box ? cut(image, box) : image, result: { box: box ?? null } };
  },
});
