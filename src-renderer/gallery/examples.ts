import { formatStudyText } from '../../src-core/formats/study-text.ts';
import type { Study } from '../../src-core/study/schema.ts';

const studies = import.meta.glob<Study>('../../assets/examples/*.json', { eager: true, import: 'default' });
/** Drawn from the examples' results by `npm run pictures`. */
const pictures = import.meta.glob<string>('./pictures/*.svg', { eager: true, import: 'default' });

/** The gallery opens with what most users come for. Other kinds of experiment follow. */
const LEADING_KINDS: readonly string[] = ['2d', 'pump-probe', 'absorption', 'fluorescence'];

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

export interface Example {
  readonly name: string;
  readonly description?: string;
  readonly source: string;
  readonly picture?: string;
}

function rankOf(study: Study): number {
  const rank = LEADING_KINDS.indexOf(study.experiment.kind);
  return rank < 0 ? LEADING_KINDS.length : rank;
}

export const EXAMPLES: readonly Example[] = Object.entries(studies)
  .sort(([, first], [, second]) => rankOf(first) - rankOf(second))
  .map(([path, study]) => {
    const stem = path.slice(path.lastIndexOf('/') + 1, -'.json'.length);
    const picture = pictures[`./pictures/${stem}.svg`];
    return {
      name: study.name ?? stem,
      description: study.description,
      source: formatStudyText(study),
      picture,
    };
  });
