import { defineKind } from '@stripline/core/sdk';
import type { Layout } from '../model/layout.ts';

/** What CIF, GDSII and polygon JSON files hold. */
export const layoutKind = defineKind<Layout>({
  name: 'layout',
  findFault(value) {
    const { dbu, cells } = Object(value) as Partial<Layout>;
    if (!Array.isArray(cells)) return 'it has no cells';
    return typeof dbu === 'number' && dbu > 0 ? undefined : 'it has no database unit';
  },
});
