import { LocalService } from '@stripline/daemon';
import type { chooseEngines } from '@stripline/hdl';
import { type CommonOptions, printWarnings } from '../printing/output.ts';
import { scopeOf } from './with-service.ts';

export type Engines = ReturnType<typeof chooseEngines>;

/** The engines of the stock plugins, and of those that `--plugin` names. */
export async function loadEngines(options: CommonOptions): Promise<Engines> {
  const { registry, warnings } = await new LocalService().catalogue(scopeOf(options));
  printWarnings(warnings);
  return [...registry.engines];
}
