import {
  createImage,
  type Image,
  type ImageShape,
  randomFractions,
  SAMPLE_TYPES,
} from '@stripline/core/sdk';

/** Seeded random numbers, so that a failure can be repeated. */
export class Random {
  readonly #fraction: () => number;

  constructor(seed: number) {
    this.#fraction = randomFractions(seed);
  }

  /** From `min` to `max`, both included. */
  integer(min: number, max: number): number {
    return min + Math.floor(this.#fraction() * (max - min + 1));
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.integer(0, items.length - 1)];
  }

  /** Noise in which the type's limits are common, since that is where arithmetic breaks. */
  image(shape: Pick<ImageShape, 'width' | 'height'> & Partial<ImageShape>): Image {
    const image = createImage({ channels: 1, type: 'u8', ...shape });
    const { min, max } = SAMPLE_TYPES[image.type];
    for (let index = 0; index < image.data.length; index++) {
      image.data[index] = this.integer(0, 3) === 0 ? this.pick([min, max]) : this.integer(min, max);
    }
    return image;
  }
}
