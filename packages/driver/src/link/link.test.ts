// The shell's protobuf decoder, in simulation, on messages that our own driver never sends.

import { loadProfile } from '@stripline/hdl';
import overlay from '@stripline/hdl/plugin';
import { afterAll, expect, test } from 'vitest';
import { simulator } from '../transports/simulator.ts';
import { encodeFrame } from './framing.ts';
import { Link } from './link.ts';
import { Reply, Request } from './messages.ts';

let transport;
const connect = simulator(loadProfile(), overlay.engines);
const link = await Link.open('sim', async (listener) => (transport = await connect(listener)));
afterAll(() => link.close());

const encoded = (request) => [...Request.encode(request).finish()];
const ask = (request) =>
  link.ask(request, ({ kind, epoch }) => kind === Reply.Kind.STATUS && epoch === request.epoch);

test('unknown fields of every wire type are skipped', async () => {
  const unknown = [
    [0x30, 0x81, 0x82, 0x03],
    [0x39, 1, 2, 3, 4, 5, 6, 7, 8],
    [0x42, 2, 8, 8],
    [0x4d, 8, 8, 8, 8],
    [0x88, 0x01, 9],
  ];
  transport.write(
    encodeFrame(
      Uint8Array.from([...encoded({ kind: Request.Kind.RESET, epoch: 300 }), ...unknown.flat()]),
    ),
  );
  expect(await ask({ kind: Request.Kind.STATUS, epoch: 300 })).toMatchObject({ badFrames: 0 });
});

test('only the next intact frame of the epoch is taken', async () => {
  const { badFrames } = await ask({ kind: Request.Kind.RESET, epoch: 7 });
  const data = (epoch, sequence) => ({
    kind: Request.Kind.DATA,
    epoch,
    sequence,
    controlWords: [0x1_0000 + sequence],
  });
  link.send(data(6, 0));
  link.send(data(7, 0));
  link.send(data(7, 0));
  transport.write(encodeFrame(Uint8Array.from(encoded(data(7, 1)).slice(0, -1))));
  link.send(data(7, 2));
  const gap = await link.ask(
    { kind: Request.Kind.STATUS, epoch: 7, sequence: 3 },
    ({ kind }) => kind === Reply.Kind.GAP,
  );
  expect(gap).toMatchObject({ expected: 1, consumed: 4, badFrames: badFrames + 1 });
});
