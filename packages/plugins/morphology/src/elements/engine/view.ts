// The engine scans rows. For columns and diagonals, the host shows it the image through a view.

/** The far ends are excluded. */
export interface Rectangle {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

/** How far a scan looks from a pixel. It never looks down. */
export type Reach = Readonly<Record<'left' | 'right' | 'up', number>>;

/** Transposed, column i of row j is the pixel (j + shear i, i). */
export interface View {
  readonly isTransposed: boolean;
  readonly shear: -1 | 0 | 1;
}

export const ROWS: View = { isTransposed: false, shear: 0 };

export const widthOf = ({ left, right }: Rectangle): number => right - left;
export const heightOf = ({ top, bottom }: Rectangle): number => bottom - top;
export const areaOf = (rectangle: Rectangle): number => widthOf(rectangle) * heightOf(rectangle);

/** The part of `whole` that lies in `other`. If there is none, it is empty, and still within `whole`. */
export function clip(whole: Rectangle, other: Rectangle): Rectangle {
  const within = (value: number, low: number, high: number): number =>
    Math.max(low, Math.min(value, high));
  const left = within(other.left, whole.left, whole.right);
  const top = within(other.top, whole.top, whole.bottom);
  return {
    left,
    right: within(other.right, left, whole.right),
    top,
    bottom: within(other.bottom, top, whole.bottom),
  };
}

/** The pixels that a scan reads to make these. */
export function sourcesOf({ left, right, top, bottom }: Rectangle, reach: Reach): Rectangle {
  return { left: left - reach.left, right: right + reach.right, top: top - reach.up, bottom };
}

/** The pixels that a scan of these can change. */
export function effectsOf({ left, right, top, bottom }: Rectangle, reach: Reach): Rectangle {
  return { left: left - reach.right, right: right + reach.left, top, bottom: bottom + reach.up };
}

/** The view's smallest rectangle that holds all of a region within the given rows. */
export function seenThrough(
  { isTransposed, shear }: View,
  region: Rectangle,
  rows: Pick<Rectangle, 'top' | 'bottom'> = { top: -Infinity, bottom: Infinity },
): Rectangle {
  const slants = [-shear * region.top, -shear * (region.bottom - 1)];
  const whole = isTransposed
    ? {
        left: region.top,
        right: region.bottom,
        top: region.left + Math.min(...slants),
        bottom: region.right + Math.max(...slants),
      }
    : region;
  const band = clip(whole, { ...whole, top: rows.top, bottom: rows.bottom });
  if (shear === 0) return band;
  const ends = [shear * (region.left - band.bottom + 1), shear * (region.right - 1 - band.top)];
  return clip(band, { ...band, left: Math.min(...ends), right: Math.max(...ends) + 1 });
}
