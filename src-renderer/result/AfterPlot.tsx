import { type ReactNode, useDeferredValue } from 'react';

interface Props {
  /** True while the result follows a slider. */
  readonly isHurried: boolean;
  readonly children: ReactNode;
}

/** Controls that, in a hurry, are redrawn only after the plot has reached the screen. */
export function AfterPlot({ isHurried, children }: Props) {
  const earlier = useDeferredValue(children);
  return isHurried ? earlier : children;
}
