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
    if (!this.steps.has(key)) this.steps.set(key, this.newSteps(shape));
    return this.steps.get(key)!;
  }

  matrix(key: string, compute: (scope: Scope) => Matrix): Matrix {
    if (!this.matrices.has(key)) this.matrices.set(key, compute(this.scope));
    return this.matrices.get(key)!;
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
      if (!known.has(space)) known.set(space, new Map());
      const byFrame = known.get(space)!;
      if (!byFrame.has(frame)) byFrame.set(frame, space.panelStep(this.scope, { ...shape, frame }));
      return byFrame.get(frame)!;
    };
  }
}
