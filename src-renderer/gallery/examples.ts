import dimerFit from '../../assets/fits/dimer.json';
import { formatStudyText } from '../../src-core/formats/study-text.ts';
import { headingOf } from '../../src-core/methods/schema.ts';
import type { Study } from '../../src-core/study/schema.ts';
import fitPicture from './fit.svg';
import type { Example } from './groups.ts';

const studies = import.meta.glob<Study>('../../assets/examples/*.json', { eager: true, import: 'default' });
/** Drawn from the examples' results by `npm run pictures`. */
const pictures = import.meta.glob<string>('./pictures/*.svg', { eager: true, import: 'default' });

export const NEW_STUDY: Study = {
  format: 1,
  name: 'New study',
  system: {
    kind: 'aggregate',
    sites: [{ energy: 12500, dipole: [1, 0, 0] }],
    relaxation: { opticalDephasingTime: 100 },
  },
  experiment: { kind: 'absorption' },
};

export const EXAMPLES: readonly Example[] = Object.entries(studies).map(([path, study]) => {
  const stem = path.slice(path.lastIndexOf('/') + 1, -'.json'.length);
  return {
    name: study.name ?? stem,
    description: study.description,
    kind: headingOf(study.method?.kind) ?? (study.system.kind === 'atom' ? 'atom' : study.experiment.kind),
    source: formatStudyText(study),
    picture: pictures[`./pictures/${stem}.svg`],
  };
});

export const FIT_EXAMPLE: Example = {
  name: dimerFit.name,
  description: dimerFit.description,
  kind: 'fit',
  source: JSON.stringify(dimerFit),
  picture: fitPicture,
};
