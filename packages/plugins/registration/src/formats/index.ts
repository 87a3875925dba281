import { nifti } from './nifti/format.ts';

export const formats = [nifti];
