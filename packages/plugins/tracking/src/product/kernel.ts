import { defineKernel } from '@stripline/core/sdk';
import type { Matrix } from '../algebra/matrix.ts';
import { productOnCpu } from './cpu.ts';
import type { Product } from './layout.ts';
import { referenceProduct } from './reference.ts';

export const matrixProduct = defineKernel<Product, Matrix>({
  name: 'matrix product',
  reference: referenceProduct,
  cpu: productOnCpu,
});
