import { times } from '@stripline/core/sdk';
import { defineRoutine } from '@stripline/core/vector';

/**
 * Sorts a frame's pixels by their place within a block. The plane of each place holds that pixel of
 * every block, `columns` to a row. A part does one row of places.
 */
export const phasesProgram = defineRoutine((code) => {
  const [frame, planes] = times(2, () => code.parameter('pointer'));
  const [width, height, blockWidth, blockHeight, columns, planeBytes, down] = times(7, () =>
    code.parameter('int'),
  );
  const rowStart = code.variable(
    code.scalar('mul', code.scalar('mul', down, blockWidth), planeBytes),
  );
  code.for(down, height, blockHeight, (y) => {
    const row = code.advance(frame, code.scalar('mul', y, width));
    code.for(0, blockWidth, 1, (across) => {
      const start = code.scalar('add', rowStart, code.scalar('mul', across, planeBytes));
      const to = code.variable(code.advance(planes, start));
      code.for(across, width, blockWidth, (x) => {
        code.storeInt('u8', code.loadInt('u8', code.advance(row, x)), to);
        code.assign(to, code.advance(to, 1));
      });
    });
    code.assign(rowStart, code.scalar('add', rowStart, columns));
  });
});
