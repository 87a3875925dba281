import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeFrame, FrameSplitter } from './framing.ts';

const run = fc.tuple(fc.constantFrom(0, 1, 255), fc.constantFrom(0, 1, 2, 249, 250, 253, 254, 255));
const message = fc
  .array(run, { maxLength: 4 })
  .map((runs) => Buffer.concat(runs.map(([byte, count]) => Buffer.alloc(count, byte))));

test('messages come through however the stream is cut', () => {
  const property = fc.property(
    fc.array(message),
    fc.integer({ min: 1, max: 700 }),
    (messages, piece) => {
      const stream = Buffer.concat(messages.map(encodeFrame));
      const splitter = new FrameSplitter();
      const received = [];
      for (let at = 0; at < stream.length; at += piece) {
        received.push(...splitter.push(stream.subarray(at, at + piece)));
      }
      expect(received).toEqual(messages);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 50 });
});

test('a damaged frame is dropped, and the next is not', () => {
  const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 255 }), (at, flip) => {
    const damaged = encodeFrame(Buffer.from('a message with \0 in it'));
    damaged[at % (damaged.length - 1)] ^= flip;
    const received = new FrameSplitter().push(
      Buffer.concat([damaged, encodeFrame(Buffer.from('next'))]),
    );
    expect([...received].map(String)).toEqual(['next']);
  });
  fc.assert(property, { seed: 6 });
});
