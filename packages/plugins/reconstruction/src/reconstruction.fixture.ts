// Random tight layers, and a plain, slow judge of the four guarantees that shares no code with the guard.

import { combine, merge, Polygons, windingNumber } from '@stripline/plugin-layout/geometry';

/** A plate cut by ragged cracks and pitted with holes, on which vias are strewn. */
export function crackedPlate(random) {
  const cuts = [];
  for (let crack = 0; crack < 5; crack++) {
    const [start, slope, half] = [
      random.integer(0, 400),
      random.integer(-1, 1),
      random.integer(2, 7),
    ];
    const spine = Array.from({ length: 12 }, (_, at) => [
      40 * at - 20,
      start + 20 * slope * at + random.integer(-14, 14),
    ]);
    const ring = [
      ...spine.map(([x, y]) => [x, y - half]),
      ...spine.reverse().map(([x, y]) => [x, y + half]),
    ];
    cuts.push([ring.flatMap((point) => (crack % 2 ? point.reverse() : point))]);
  }
  for (let pit = 0; pit < 12; pit++) {
    const [x, y, size] = [random.integer(0, 400), random.integer(0, 400), random.integer(3, 20)];
    cuts.push([[x - size, y, x, y - size - 2, x + size, y + 1, x + 2, y + size]]);
  }
  const vias = Array.from({ length: 25 }, () => {
    const [x, y] = [20 * random.integer(0, 19), 20 * random.integer(0, 19)];
    return [x, y, x + 12, y + 12];
  });
  return {
    layer: combine(Polygons.ofBoxes([[0, 0, 400, 400]]), 'not', Polygons.of(cuts)),
    vias: merge(Polygons.ofBoxes(vias)),
  };
}

export function edgesOf(ring) {
  return Array.from({ length: ring.length / 2 }, (_, at) =>
    [0, 1, 2, 3].map((part) => ring[(2 * at + part) % ring.length]),
  );
}

function distanceToEdges(edges, x, y) {
  let nearest = Infinity;
  for (const [x0, y0, x1, y1] of edges) {
    const [dx, dy] = [x1 - x0, y1 - y0];
    const along = Math.min(1, Math.max(0, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy)));
    nearest = Math.min(nearest, Math.sqrt((x0 + along * dx - x) ** 2 + (y0 + along * dy - y) ** 2));
  }
  return nearest;
}

/** From points at most `step` apart along one ring, to another ring. */
function distances(from, to, step) {
  const targets = edgesOf(to);
  return edgesOf(from).flatMap(([x0, y0, x1, y1]) => {
    const count = Math.max(1, Math.ceil(Math.hypot(x1 - x0, y1 - y0) / step));
    return Array.from({ length: count }, (_, at) =>
      distanceToEdges(targets, x0 + ((x1 - x0) * at) / count, y0 + ((y1 - y0) * at) / count),
    );
  });
}

export const deviation = (a, b) => Math.max(...distances(a, b, 2), ...distances(b, a, 2));
const gap = (a, b) => Math.min(...distances(a, b, Infinity), ...distances(b, a, Infinity));

/** Scaled up, so that no sliver is lost to rounding. */
function shareOf(via, rings) {
  const [a, b] = [via, rings].map((shape) =>
    Polygons.of([shape.map((ring) => ring.map((each) => each * 4096))]),
  );
  if (combine(a, 'and', b).count === 0) return 'none';
  return combine(a, 'not', b).count === 0 ? 'whole' : 'part';
}

function holds(ring, other) {
  const edges = edgesOf(ring);
  const [x, y] = edgesOf(other).find(([x0, y0]) => distanceToEdges(edges, x0, y0) > 1e-9) ?? [];
  return windingNumber(ring, x, y) !== 0;
}

export function brokenGuarantees(before, after, vias, { tolerance, minSpace = 1, minWidth = 1 }) {
  const census = (polygons) => [polygons.count, polygons.holeCount, polygons.area()].join();
  if (census(merge(Polygons.of(after))) !== census(after)) return ['invalid'];
  if (after.firstRings.join() !== before.firstRings.join()) return ['rings do not correspond'];
  const broken = [];
  const owners = [...before].flatMap((rings, polygon) => rings.map(() => polygon));
  owners.forEach((owner, a) => {
    if (deviation(before.ring(a), after.ring(a)) > tolerance + 1e-6) {
      broken.push(`ring ${a} strays`);
    }
    owners.forEach((other, b) => {
      if (a === b) return;
      const [old, fresh] = [before, after].map((layer) => [layer.ring(a), layer.ring(b)]);
      if (holds(...old) !== holds(...fresh)) {
        broken.push(`rings ${a} and ${b} change their nesting`);
      }
      const limit = owner === other ? minWidth : minSpace;
      if (a < b && gap(...fresh) < Math.min(limit, gap(...old)) - 1e-6) {
        broken.push(`rings ${a} and ${b} close in`);
      }
    });
  });
  for (const via of vias) {
    for (let polygon = 0; polygon < before.count; polygon++) {
      const change = [before, after]
        .map((layer) => shareOf(via, layer.ringsOf(polygon)))
        .join(' to ');
      if (!/^(\w+) to \1$|^part to whole$/.test(change)) broken.push(`a via goes from ${change}`);
    }
  }
  return broken;
}
