import { defineFormat } from '@stripline/core/sdk';
import { headOf } from '@stripline/plugin-layout';
import { graphKind } from '../kinds/conflict-graph.ts';
import { phasesKind } from '../kinds/phases.ts';

/** The count of nodes, or an edge, in case the edges come first. */
const GRAPH_OPENING = /^\s*\{.*"(nodes|u)"\s*:\s*[^[\s]/s;

export const formats = [
  defineFormat({
    name: 'graph JSON',
    kind: graphKind,
    extensions: ['.json'],
    recognises: (source) => GRAPH_OPENING.test(headOf(source).toString('latin1')),
    read: async (source) => (await import('./json.ts')).readGraph(source),
    write: async (graph, target) => (await import('./json.ts')).writeGraph(graph, target),
  }),
  defineFormat({
    name: 'phase JSON',
    kind: phasesKind,
    extensions: ['.json'],
    write: async (phases, target) => (await import('./json.ts')).writePhases(phases, target),
  }),
];
