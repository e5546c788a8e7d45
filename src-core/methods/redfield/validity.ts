/** Where Redfield theory is outside its range. */
import type { Bath } from '../../systems/baths/bath.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import { largestEntry } from '../../systems/states.ts';
import type { ExcitonBasis } from './exciton-basis.ts';
import type { RedfieldTensor } from './tensor.ts';

const MOST_MEMORY = 0.1;

/**
 * At long times g(t) = S(0) t/2 + constant, and a theory without memory drops the constant. That is
 * (1/π) ∫ (J coth − S(0))/ω² dω: 2λkT/ν² for a Drude bath, and the Huang-Rhys factor for a mode. The line's width cuts it off.
 */
function memoryOf(bath: Bath, strength: number): number {
  const width = Math.max(bath.lineWidth(strength), 0.02 * strength * Math.abs(bath.reorganization));
  const flat = bath.spectrum(0);
  return (
    strength *
    bath.integral(
      (frequency) => Math.abs(bath.symmetricSpectrum(frequency) - flat) / (frequency ** 2 + width ** 2),
    )
  );
}

export function memoryWarnings({ baths }: QuantumSystem): string[] {
  const strengths = new Map<Bath, number>();
  for (const { bath, operator } of baths)
    strengths.set(bath, Math.max(strengths.get(bath) ?? 0, largestEntry(operator) ** 2));
  const memory = Math.max(0, ...[...strengths].map(([bath, strength]) => memoryOf(bath, strength)));
  if (memory <= MOST_MEMORY) return [];
  return [
    `The baths are too strong or too slow for Redfield theory: its small parameter is ${memory.toPrecision(2)}, and should be below ${MOST_MEMORY}. Line shapes and rates may be well off; check them with "heom".`,
  ];
}

/** The secular form needs two excitons to beat faster than the baths mix them. */
export function secularWarnings({ energies }: ExcitonBasis, tensor: RedfieldTensor): string[] {
  const manifold = Math.min(1, energies.length - 1);
  const { size, couplings, damped } = tensor.termsOf(manifold);
  for (let lower = 0; lower + 1 < size; lower++) {
    const at = 2 * (lower * size + lower + 1);
    const rate = couplings.reduce(
      (sum, coupling, bath) =>
        sum +
        (coupling ? 2 * (coupling[at] * damped[bath]![at] + coupling[at + 1] * damped[bath]![at + 1]) : 0),
      0,
    );
    const gap = energies[manifold][lower + 1] - energies[manifold][lower];
    if (rate <= gap || tensor.areDegenerate(manifold, lower, lower + 1)) continue;
    return [
      `Excitons ${lower + 1} and ${lower + 2} exchange population faster than they beat, where the secular approximation fails. Check with "secular": false, or "heom".`,
    ];
  }
  return [];
}
