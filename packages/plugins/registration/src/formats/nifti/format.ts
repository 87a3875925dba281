import { defineFormat } from '@stripline/core/sdk';
import { volumeKind } from '../../kinds/volume.ts';
import { isGzipped, plainHead, startsWithSize } from './head.ts';
import { HEADER_BYTES } from './header.ts';

const NIFTI_2_HEADER_BYTES = 540;

export const nifti = defineFormat({
  name: 'NIfTI',
  kind: volumeKind,
  extensions: ['.nii', '.nii.gz'],
  recognises(source) {
    const head = plainHead(source);
    const isDamaged = isGzipped(source) && head.length < 4 && /\.nii\.gz$/i.test(source.name);
    return isDamaged || startsWithSize(head, HEADER_BYTES);
  },
  advise: (source) =>
    startsWithSize(plainHead(source), NIFTI_2_HEADER_BYTES)
      ? 'It is NIfTI-2. Save it as NIfTI-1.'
      : undefined,
  read: async (source) => (await import('./read.ts')).readNifti(source),
  write: async (volume, target) => (await import('./write.ts')).writeNifti(volume, target),
});
