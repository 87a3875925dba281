import { textFormat } from '@stripline/core/sdk';
import { detectionsFormat } from './detections.ts';
import { picturesFormat } from './pictures.ts';
import { weightsFormat } from './weights.ts';

export const formats = [detectionsFormat, picturesFormat, weightsFormat, textFormat];
