import { create } from 'zustand';

/** Lets an editor turn the viewer to the value that is being changed: indices by the names of their axes. */
export const useWantedCut = create<Readonly<Record<string, number>>>(() => ({}));

export function showCut(axis: string, index: number): void {
  useWantedCut.setState({ [axis]: index }, true);
}
