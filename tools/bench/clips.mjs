import { Readable } from 'node:stream';
import { streamOf } from 'stripline/sdk';

/** A video op's figures, which come once its output has been read. */
export async function resultOver(lab, op, frames, params, options) {
  const { output, result } = await lab.run(op, [streamOf(frames)], params, options);
  await Readable.from(output).forEach(() => {});
  return result;
}
