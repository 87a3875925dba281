import { TestBench } from '@stripline/authoring';
import { afterAll } from 'vitest';
import cnn from './index.ts';

export const bench = await TestBench.open(cnn);

export const tiers = bench.places.filter((place) => place !== 'board');
export const withContext = bench.withContext.bind(bench);
afterAll(() => bench.close());
