// A frame is COBS over a message and its CRC-32, and then a zero byte.

import { crc32 } from '@stripline/core/files';

const CRC_BYTES = 4;
const FULL_GROUP = 0xff;
/** Anything longer is not from an overlay, and is not worth keeping. */
const LONGEST_FRAME = 2048;

export function encodeFrame(message: Uint8Array): Uint8Array {
  const content = Buffer.concat([message], message.length + CRC_BYTES);
  content.writeUInt32LE(crc32(message), message.length);
  const frame = Buffer.alloc(content.length + Math.floor(content.length / (FULL_GROUP - 1)) + 2);
  let codeAt = 0;
  let end = 1;
  for (const byte of content) {
    if (byte !== 0) frame[end++] = byte;
    if (byte !== 0 && end - codeAt < FULL_GROUP) continue;
    frame[codeAt] = end - codeAt;
    codeAt = end++;
  }
  frame[codeAt] = end - codeAt;
  return frame.subarray(0, end + 1);
}

/** The message in a frame that has lost its final zero, if the frame is intact. */
function decodeFrame(frame: Buffer): Uint8Array | undefined {
  const content = Buffer.alloc(frame.length);
  let length = 0;
  for (let at = 0; at < frame.length; at += frame[at]) {
    const next = at + frame[at];
    if (next > frame.length) return undefined;
    length += frame.copy(content, length, at + 1, next);
    if (frame[at] < FULL_GROUP && next < frame.length) length++;
  }
  if (length < CRC_BYTES) return undefined;
  const message = content.subarray(0, length - CRC_BYTES);
  return crc32(message) === content.readUInt32LE(message.length) ? message : undefined;
}

/** Finds the intact messages in a stream of bytes, however it is cut up or damaged. */
export class FrameSplitter {
  #partial = Buffer.alloc(0);

  /** Each frame's message, or nothing for a frame that is damaged. */
  *frames(bytes: Uint8Array): Generator<Uint8Array | undefined> {
    let rest = Buffer.concat([this.#partial, bytes]);
    for (let end; (end = rest.indexOf(0)) >= 0; rest = rest.subarray(end + 1)) {
      if (end > 0) yield decodeFrame(rest.subarray(0, end));
    }
    this.#partial = rest.subarray(-LONGEST_FRAME);
  }

  *push(bytes: Uint8Array): Generator<Uint8Array> {
    for (const message of this.frames(bytes)) if (message) yield message;
  }
}
