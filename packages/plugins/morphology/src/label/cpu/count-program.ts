import { defineRoutine } from '@stripline/core/vector';

/**
 * Counts, lane by lane, the steps from background to foreground in all the whole vectors after the
 * first pixel. The entry takes the mask, room for a vector of s32, and the number of pixels.
 */
export const countProgram = defineRoutine((code) => {
  const mask = code.parameter('pointer');
  const counts = code.parameter('pointer');
  const length = code.parameter('int');
  const totals = code.variable(code.splat('s32', 0));
  code.for(0, code.scalar('sub', length, code.vectorBytes), code.vectorBytes, (at) => {
    const pixels = code.advance(mask, at);
    const wasClear = code.apply('equals', code.load('u8', pixels), code.splat('u8', 0));
    const isSet = code.apply('min', code.load('u8', pixels, 1), code.splat('u8', 1));
    const starts = code.reinterpret('s32', code.apply('and', wasClear, isSet));
    // The product's top byte is the sum of the lane's four.
    const sums = code.apply('mul', starts, code.splat('s32', 0x01010101));
    code.assign(totals, code.apply('add', totals, code.shift('shiftRight', sums, 24)));
  });
  code.store(totals, counts);
});
