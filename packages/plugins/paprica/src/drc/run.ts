import type { OperationContext, Outcome } from '@stripline/core/sdk';
import type { Layout, RuleFile } from '@stripline/plugin-layout';
import { Check } from './check.ts';
import { drawingOf } from './drawing.ts';
import { Raster } from './raster.ts';
import { tasksOf } from './tasks.ts';

export { outlineOf } from './outline.ts';

const MOST_LISTED_REGIONS = 10;

export async function checkLayout(
  layout: Layout,
  file: RuleFile,
  cell: string | undefined,
  context: OperationContext,
): Promise<Outcome> {
  const tasks = tasksOf(file);
  const raster = new Raster(layout, file, cell, (message) => context.warn(message));
  const check = new Check(raster, context);
  await check.run(tasks);
  const { markers, findings, isExact } = check;
  const rules = findings.map(({ rule, cells, regions }) => ({
    name: rule.name,
    cells,
    regions: regions.length,
    boxes: regions
      .slice(0, MOST_LISTED_REGIONS)
      .map((area) => raster.units.boxInMicrometres(raster.boxOf(area))),
  }));
  const { size, origin, emptyLayers } = raster;
  const broken = rules.flatMap(({ name, regions }) => (regions > 0 ? `${name} (${regions})` : []));
  const verdict = {
    exact: isExact,
    clean: broken.length === 0,
    broken: broken.join(', ') || 'none',
  };
  return {
    output: markers,
    drawing: context.wants('drawing') ? drawingOf(raster, findings) : undefined,
    result: { ...size, origin, ...verdict, rules, emptyLayers },
  };
}
