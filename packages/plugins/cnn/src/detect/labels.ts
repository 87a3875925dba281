import { inputError, splitLines, type TextFile, times } from '@stripline/core/sdk';
import type { Design } from '../darknet/cfg.ts';

/** One for each class: a line of `names`, or else its number. */
export function labelsOf({ name, heads }: Design, names: TextFile | undefined): string[] {
  const classes = Math.max(...heads.map((head) => head.classes));
  if (!names) return times(classes, String);
  const labels = splitLines(names.text)
    .map((line) => line.trim())
    .filter(Boolean);
  if (labels.length === classes) return labels;
  const message = `${names.name} has ${labels.length} labels, and ${name} has ${classes} classes.`;
  throw inputError('wrong-names', message, "Give the model's own labels, one to a line.");
}
