import type { Volume } from '../kinds/volume.ts';

export interface FieldFigures {
  /** In voxels. */
  readonly maxDisplacement: number;
  readonly minJacobian: number;
  /** The share of voxels whose Jacobian is not positive. */
  readonly foldedFraction: number;
}

function determinant(m: Float64Array): number {
  return (
    m[0] * (m[4] * m[8] - m[5] * m[7]) -
    m[1] * (m[3] * m[8] - m[5] * m[6]) +
    m[2] * (m[3] * m[7] - m[4] * m[6])
  );
}

/** The Jacobian is det(I - grad u), by central differences whose indices clamp at the border. */
export function figuresOf({ size, data }: Volume): FieldFigures {
  const [width, height, depth = 1] = size;
  const [axes, voxels] = [size.length, width * height * depth];
  const pitches = [1, width, width * height];
  const position = [0, 0, 0];
  const matrix = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  let [longest, minJacobian, folds] = [0, Infinity, 0];
  for (let index = 0; index < voxels; index++) {
    let square = 0;
    for (let axis = 0; axis < axes; axis++) {
      const behind = position[axis] > 0 ? index - pitches[axis] : index;
      const ahead = position[axis] < size[axis] - 1 ? index + pitches[axis] : index;
      for (let component = 0; component < axes; component++) {
        const slope = (data[component * voxels + ahead] - data[component * voxels + behind]) / 2;
        matrix[3 * component + axis] = (component === axis ? 1 : 0) - slope;
      }
      square += data[axis * voxels + index] ** 2;
    }
    const jacobian = determinant(matrix);
    longest = Math.max(longest, square);
    minJacobian = Math.min(minJacobian, jacobian);
    if (jacobian <= 0) folds++;
    for (let axis = 0; ++position[axis] === size[axis] && axis < axes - 1; axis++) {
      position[axis] = 0;
    }
  }
  return { maxDisplacement: Math.sqrt(longest), minJacobian, foldedFraction: folds / voxels };
}
