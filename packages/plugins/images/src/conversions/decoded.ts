import type { Image } from '@stripline/core/sdk';

/** What a file holds, before the conversions that all formats share. */
export interface Decoded {
  readonly image: Image;
  /** One channel, of the image's size. Its type's maximum is opaque. */
  readonly alpha?: Image;
  /** The colours are stored already multiplied by alpha. */
  readonly isPremultiplied?: boolean;
  /** The EXIF code, from 1 to 8. */
  readonly orientation?: number;
}
