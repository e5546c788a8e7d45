/** Runs a study under each of the methods that it compares, one after another so that their times can be compared. */
import type { Result } from '../data/result.ts';
import type { Progress } from '../methods/solver.ts';
import { type Compared, comparisonOf } from './comparison.ts';
import { priceVariants } from './estimate.ts';
import type { Study } from './schema.ts';
import { commonRefusal, refusedBy, type Variant } from './variants.ts';

export async function compareMethods(
  study: Study,
  run: (variant: Variant, onProgress: Progress) => Promise<Result>,
  onProgress?: Progress,
): Promise<Result> {
  const { priced, refused } = priceVariants(study);
  const total = priced.reduce((sum, { seconds }) => sum + seconds, 0);
  const runs: Compared[] = [];
  let done = 0;
  for (const variant of priced) {
    try {
      const report = (fraction: number) => onProgress?.((done + fraction * variant.seconds) / total);
      runs.push({ label: variant.label, result: await run(variant, report) });
    } catch (error) {
      refused.push(refusedBy(variant, error));
    }
    done += variant.seconds;
  }
  if (runs.length === 0) throw commonRefusal(refused);
  onProgress?.(1);
  return comparisonOf(runs, refused);
}
