import { textKind, textParameter } from '@stripline/core/sdk';
import { isBareName, TECHNOLOGY_CHOICES } from '../technology/shipped.ts';

export const techParameter = textParameter.describe(TECHNOLOGY_CHOICES);

/** A bare name is left for `findTechnology`, which knows the shipped ones. */
export const techFile = { kind: textKind, isPath: (text: string) => !isBareName(text) };
