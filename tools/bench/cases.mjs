// What is timed. `floor` is the least ratio to OpenCV that native code must reach. Outputs must
// equal OpenCV's, except where it computes in floats, and Halide's away from the border.

export const WINDOW_CASES = [
  { op: 'box' },
  { op: 'gaussian', params: { size: 5 }, floor: 1.5 },
  { op: 'linear-blur' },
  { op: 'convolve' },
  { op: 'stencil-chain', halide: true },
  { op: 'median' },
  { op: 'sobel' },
  { op: 'kirsch', params: { emit: 'response' } },
  { op: 'unsharp', floor: 2, halide: true },
  { op: 'dog', params: { emit: 'signed' } },
  { op: 'pyr-down' },
  { op: 'pyr-up' },
  { op: 'harris', params: { emit: 'response' }, floor: 5, inexact: true, halide: true },
  { op: 'erode' },
  { op: 'dilate', params: { se: 'disk:15' }, floor: 8 },
  { op: 'tophat' },
].map((entry) => ({ floor: 1, picture: 'grey', ...entry }));

export const HOST_CASES = [
  { op: 'canny', picture: 'grey' },
  { op: 'label', picture: 'mask' },
  { op: 'distance', picture: 'mask' },
  { op: 'thin', picture: 'mask' },
].map((entry) => ({ floor: 0.8, ...entry }));

export const FLOORS = { nativeMean: 2.5, wasmMean: 1, halide: 0.8, twoThreads: 1.6 };
