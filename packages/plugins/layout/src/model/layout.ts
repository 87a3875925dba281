// What a layout is. This file is part of the plugin's light entry, so it holds no geometry.

import type { Polygons } from '../geometry/polygons.ts';
import type { Paths } from './paths.ts';

/** Mirrors about the x axis, magnifies, rotates anticlockwise and moves, in that order. */
export interface Placement {
  readonly x: number;
  readonly y: number;
  readonly isMirrored: boolean;
  readonly magnification: number;
  /** In degrees. */
  readonly angle: number;
}

/** The steps are in the parent's coordinates, and need not be square to each other. */
export interface Repetition {
  readonly columns: number;
  readonly rows: number;
  readonly columnStep: readonly [x: number, y: number];
  readonly rowStep: readonly [x: number, y: number];
}

/** A call of one cell from another, or an array of such calls. */
export interface Instance extends Placement {
  readonly cell: Cell;
  readonly name?: string;
  readonly repetition?: Repetition;
}

/** Text at a point. It has no area and no extent. */
export interface Label extends Placement {
  readonly text: string;
  readonly layer: string;
  /** GDSII's font and alignment bits. */
  readonly presentation?: number;
}

/** Layers are named as `66/20` where they have GDSII numbers. */
export interface Cell {
  readonly name: string;
  readonly polygons: ReadonlyMap<string, Polygons>;
  readonly paths: ReadonlyMap<string, Paths>;
  readonly labels: readonly Label[];
  readonly instances: readonly Instance[];
}

/** One layer of a picture. */
export interface FigureLayer {
  readonly title: string;
  readonly polygons: Polygons;
  /** As CSS writes it. By default each layer gets its own. */
  readonly colour?: string;
  /** Drawn as an outline only. */
  readonly isHollow?: boolean;
  /** Left out of the key, for a picture of many layers. */
  readonly isUnlisted?: boolean;
  /** Each is written from its point, over all the shapes. */
  readonly notes?: readonly Pick<Label, 'x' | 'y' | 'text'>[];
}

/** How an operation would have its result drawn: panels side by side, at one scale. */
export type Figure = readonly { readonly title: string; readonly layers: readonly FigureLayer[] }[];

/** A chip's masks, as a hierarchy of cells. */
export interface Layout {
  /** The database unit, in micrometres. Every coordinate is a whole number of them. */
  readonly dbu: number;
  /** Their names differ, and each comes after those that it calls. */
  readonly cells: readonly Cell[];
  /** Where the file or an operation says which cell is the top. */
  readonly top?: Cell;
  /** The format that it was read from. */
  readonly format?: string;
  /** Layers that were renamed on reading, by their names in the file. */
  readonly renamed?: Readonly<Record<string, string>>;
  /** The most shapes that it may be flattened to. */
  readonly maxShapes?: number;
  /** Vertices to a full circle, for round ends of paths. */
  readonly circlePoints?: number;
  /** SVG shows this in place of the cells. */
  readonly figure?: () => Figure;
}

/** The most shapes that flattening may make, unless the user allows more. */
export const DEFAULT_MAX_SHAPES = 50_000_000;
/** The corners of the polygon that stands for a circle. */
export const DEFAULT_CIRCLE_POINTS = 64;

/** The placement that changes nothing. */
export const UNMOVED: Placement = { x: 0, y: 0, isMirrored: false, magnification: 1, angle: 0 };

/** A cell with nothing in it but what is given. */
export function createCell(name: string, contents: Partial<Cell> = {}): Cell {
  return { polygons: new Map(), paths: new Map(), labels: [], instances: [], ...contents, name };
}

/** A layout of one cell. */
export function flatLayout(dbu: number, name: string, contents: Partial<Cell>): Layout {
  const top = createCell(name, contents);
  return { dbu, cells: [top], top };
}
