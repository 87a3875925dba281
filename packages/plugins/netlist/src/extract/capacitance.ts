import type { Capacitor } from '../kinds/netlist.ts';
import { inTextOrder, type NetNames } from './naming.ts';
import type { Nets } from './nets.ts';
import type { Sheet } from './sheet.ts';

/** Each net's capacitance to ground, where it has any. */
export function capacitorsOf(sheet: Sheet, nets: Nets, names: NetNames): Capacitor[] {
  const { dbu } = sheet.units;
  const totals = new Map<number, number>();
  for (const { layer, byArea, byPerimeter } of sheet.technology.capacitances) {
    const region = sheet.regionOf(layer);
    for (let polygon = 0; polygon < region.polygons.count; polygon++) {
      const net = nets.netOf(layer, polygon);
      const area = region.areaOf(polygon) * dbu * dbu;
      const own = byArea * area + byPerimeter * region.perimeterOf(polygon) * dbu;
      if (own > 0) totals.set(net, (totals.get(net) ?? 0) + own);
    }
  }
  const capacitors = Array.from(totals, ([net, femtofarads]) => ({
    net: names.nameOf(net),
    femtofarads,
  }));
  return capacitors.sort((a, b) => inTextOrder(a.net, b.net));
}
