import { layoutKind } from '../kinds/layout.ts';

/** The port of an op that takes a layout. */
export const layoutInput = { name: 'layout', kind: layoutKind } as const;
/** The port of an op that makes a layout. */
export const layoutOutput = { name: 'output', kind: layoutKind } as const;
/** `--drawing file.svg`: a picture of the result, beside the main output. */
export const drawingOutput = { name: 'drawing', kind: layoutKind, optional: true } as const;
