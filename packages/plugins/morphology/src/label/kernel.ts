import { defineKernel } from '@stripline/core/sdk';
import { componentsOnCpu } from './cpu/run.ts';
import { type Components, type ComponentsInput, referenceComponents } from './reference.ts';

export const components = defineKernel<ComponentsInput, Components>({
  name: 'label',
  reference: referenceComponents,
  cpu: componentsOnCpu,
});
