import { type DataKind, eitherKind, type Image, imageKind } from '@stripline/core/sdk';
import { type Volume, volumeKind } from './volume.ts';

/** Both ops take an image or a volume. */
export type Picture = Image | Volume;

export function isVolume(picture: Picture): picture is Volume {
  return 'size' in picture;
}

export const pictureKind: DataKind<Picture> = {
  ...eitherKind(imageKind, volumeKind),
  findFault: (value) =>
    (Object.hasOwn(value ?? {}, 'size') ? volumeKind : imageKind).findFault(value),
};
