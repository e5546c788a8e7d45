import { generalEigen } from '../../numerics/eigen.ts';
import { copyOf } from '../../numerics/matrix.ts';
import { Scope, withScope } from '../../numerics/memory.ts';
import { matrixOf } from '../../numerics/operator.ts';
import type { Eigenbasis, LinearDynamics, Sector } from '../generator.ts';
import { ChebyshevSpace } from './chebyshev.ts';
import { DirectSpace } from './direct.ts';
import { RungeKuttaSpace } from './rke.ts';
import type { Space } from './space.ts';
import { ModalSpace } from './uf2.ts';

export type PropagatorKind = 'uf2' | 'direct' | 'rke';

/** Errors in an eigenbasis are amplified by its condition number, once for each interaction. */
const MAX_CONDITION = 3e3;
const MAX_RESIDUAL = 1e-11;

/** Advances any linear dynamics. It prepares each sector when it is first visited, and keeps it until released. */
export class Propagator {
  readonly kind: PropagatorKind;
  readonly tolerance: number;
  /** Sectors that UF² stepped directly because their Liouvillian is defective, or nearly so. */
  readonly defective: Sector[] = [];
  private readonly scope = new Scope();
  private readonly dynamics: LinearDynamics;
  private readonly spaces = new Map<string, Space>();
  private readonly eigenbases = new Map<string, Eigenbasis>();

  constructor(kind: PropagatorKind, dynamics: LinearDynamics, tolerance: number) {
    this.kind = kind;
    this.dynamics = dynamics;
    this.tolerance = tolerance;
  }

  spaceOf(sector: Sector): Space {
    if (!this.spaces.has(sector.key)) this.spaces.set(sector.key, this.prepare(sector));
    return this.spaces.get(sector.key)!;
  }

  release(): void {
    this.spaces.clear();
    this.eigenbases.clear();
    this.scope.release();
  }

  private prepare(sector: Sector): Space {
    if (this.kind === 'uf2') {
      const known = (other: Sector) => this.eigenbases.get(other.key);
      const basis = this.dynamics.eigenbasis?.(this.scope, sector, known) ?? this.diagonalise(sector);
      if (basis) {
        this.eigenbases.set(sector.key, basis);
        return new ModalSpace(basis);
      }
      this.defective.push(sector);
    }
    const motion = this.dynamics.motion(this.scope, sector);
    if (this.kind === 'rke') return new RungeKuttaSpace(motion, this.tolerance);
    return 'extent' in motion
      ? new ChebyshevSpace(motion, this.tolerance)
      : new DirectSpace(motion, this.tolerance);
  }

  private diagonalise(sector: Sector): Eigenbasis | undefined {
    return withScope((work) => {
      const { offset, frequency } = this.dynamics.motion(work, sector);
      const found = generalEigen(work, matrixOf(work, offset));
      if (!(found.condition <= MAX_CONDITION && found.residual <= MAX_RESIDUAL)) return undefined;
      const values = copyOf(this.scope, found.values);
      for (let mode = 0; mode < sector.size; mode++) values.data[2 * mode + 1] -= frequency;
      return {
        values,
        vectors: copyOf(this.scope, found.vectors),
        inverse: copyOf(this.scope, found.inverse),
      };
    });
  }
}
