import { entryOf } from '../../data/collections.ts';
import type { Matrix } from '../../numerics/matrix.ts';
import { Scope } from '../../numerics/memory.ts';
import type { Panel, Space, Step } from '../propagators/space.ts';

const MOST_BYTES = 2 ** 25;

/** Gives the step of one shape of panel for any space and rotating frame. */
export type Steps = (space: Space, frame: number) => Step;

/** What has been prepared for panels. Clusters are cut so that most of their panels are alike, and share it. */
export class PanelCache {
  private readonly scope = new Scope();
  private readonly steps = new Map<string, Steps>();
  private readonly matrices = new Map<string, Matrix>();

  stepsFor(shape: Omit<Panel, 'frame'>): Steps {
    let key = `${shape.length} ${shape.nodes}`;
    for (const fraction of shape.outputs) key += ` ${Math.round(fraction * 1e12)}`;
    return entryOf(this.steps, key, () => this.newSteps(shape));
  }

  matrix(key: string, compute: (scope: Scope) => Matrix): Matrix {
    return entryOf(this.matrices, key, () => compute(this.scope));
  }

  /** Forgets everything if that has grown large. Nothing that it gave out may be in use. */
  trim(): void {
    if (this.scope.bytes > MOST_BYTES) this.release();
  }

  release(): void {
    this.steps.clear();
    this.matrices.clear();
    this.scope.release();
  }

  private newSteps(shape: Omit<Panel, 'frame'>): Steps {
    const known = new Map<Space, Map<number, Step>>();
    return (space, frame) => {
      const byFrame = entryOf(known, space, () => new Map());
      return entryOf(byFrame, frame, () => space.panelStep(this.scope, { ...shape, frame }));
    };
  }
}
