// What is timed. `floor` is the least ratio to OpenCV that native code must reach. Outputs must
// equal the peer's, except where it computes in floats.

export const CASES = [
  { op: 'box' },
  { op: 'gaussian', params: { size: 5 }, floor: 1.5 },
  { op: 'convolve' },
  { op: 'median' },
  { op: 'sobel' },
  { op: 'unsharp', floor: 2 },
  { op: 'harris', params: { emit: 'response' }, floor: 3, inexact: true },
  { op: 'erode' },
];
