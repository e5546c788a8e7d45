import { create } from 'zustand';

/** A point of a dataset. */
export interface PickedPoint {
  /** The dataset's name. */
  readonly dataset: string;
  /** The value of every axis by its name, in the dataset's own units whatever the plot shows. */
  readonly coordinates: Readonly<Record<string, number>>;
}

interface Picks {
  /** The point last clicked on a map. */
  readonly point?: PickedPoint;
  /** Those kept from before it, oldest first. */
  readonly earlier: readonly PickedPoint[];
}

export const usePickedPoint = create<Picks>(() => ({ earlier: [] }));

/** The last of the points becomes the picked one. */
export function setPickedPoints(points: readonly PickedPoint[]): void {
  usePickedPoint.setState({ point: points.at(-1), earlier: points.slice(0, -1) });
}

/** Takes the picked points along to the map that is shown next: another dataset, or other values of some axes. */
export function carryPickedPoints({ dataset, coordinates }: Partial<PickedPoint>): void {
  const { point, earlier } = usePickedPoint.getState();
  const carried = (pick: PickedPoint) => ({
    dataset: dataset ?? pick.dataset,
    coordinates: { ...pick.coordinates, ...coordinates },
  });
  if (point) setPickedPoints([...earlier, point].map(carried));
}
