import type { Draft } from '../contents.ts';
import { parseHeading } from '../headings.ts';
import type { Column } from './sheet.ts';

/**
 * The five columns that FROG programs write: wavelength or time, intensity, phase, real and imaginary part. They
 * are known by the intensity following re² + im².
 */
export function frogDrafts(columns: readonly Column[]): Draft[] | undefined {
  if (columns.length !== 5) return undefined;
  const [axis, intensity, phase, re, im] = columns.map(({ values }) => values.slice());
  let [overlap, intensityNorm, fieldNorm] = [0, 0, 0];
  intensity.forEach((value, row) => {
    const squared = re[row] ** 2 + im[row] ** 2;
    overlap += value * squared;
    intensityNorm += value ** 2;
    fieldNorm += squared ** 2;
  });
  const isSigned = re.some((value) => value < 0) || im.some((value) => value < 0);
  const isPeaked = intensity[0] ** 2 + intensity.at(-1)! ** 2 < (0.1 * intensityNorm) / intensity.length;
  if (!(overlap > 0.98 * Math.sqrt(intensityNorm * fieldNorm)) || !isSigned || !isPeaked) return undefined;

  const isSpectral = axis.every((value) => value > 0);
  const domain = isSpectral ? 'spectral' : 'temporal';
  const unit = parseHeading(columns[0].heading).unit ?? (isSpectral ? 'nm' : 'fs');
  const axes = [{ values: axis, unit, name: isSpectral ? undefined : 't' }];
  const field = { axes, quantity: 'signal', unit: 'a.u.' } as const;
  return [
    { name: `${domain} intensity`, axes, re: intensity, quantity: 'intensity', unit: 'a.u.' },
    { name: `${domain} phase`, axes, re: phase, quantity: 'phase', unit: 'rad' },
    { ...field, name: 'field, real part', label: 'Field, real part', re },
    { ...field, name: 'field, imaginary part', label: 'Field, imaginary part', re: im },
  ];
}
