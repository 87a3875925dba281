import { defineKind } from '@stripline/core/sdk';

/** A file of weights. Only the model that it goes with can say what the bytes mean. */
export interface WeightsFile {
  /** As the user gave it, for messages. */
  readonly name: string;
  readonly bytes: Buffer;
}

export const weightsKind = defineKind<WeightsFile>({
  name: 'weights',
  findFault: (value) => (Buffer.isBuffer(Object(value).bytes) ? undefined : 'it has no bytes'),
});

/** Little-endian floats, from any offset. */
export function floatsAt(bytes: Buffer, offset: number, count: number): Float32Array {
  const floats = new Float32Array(count);
  bytes.copy(new Uint8Array(floats.buffer), 0, offset, offset + floats.byteLength);
  return floats;
}
