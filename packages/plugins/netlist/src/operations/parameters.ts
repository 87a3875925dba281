import { textKind, textParameter } from '@stripline/core/sdk';
import { SHIPPED_TECHNOLOGIES } from '../technology/shipped.ts';

export const techParameter = textParameter.describe(
  `${SHIPPED_TECHNOLOGIES.join(', ')}, or a technology file`,
);

export const techFile = {
  kind: textKind,
  isPath: (text: string) => !SHIPPED_TECHNOLOGIES.includes(text),
};
