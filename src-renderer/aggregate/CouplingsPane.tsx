import { Eraser, Settings } from 'lucide-react';
import type { Study } from '../../src-core/study/schema.ts';
import { Dropdown } from '../controls/Choice.tsx';
import { IconAction } from '../controls/IconAction.tsx';
import { PopoverButton } from '../controls/PopoverButton.tsx';
import { memberOf, valueAt, withValue } from '../forms/places.ts';
import { SchemaForm } from '../forms/SchemaForm.tsx';
import { ask, type Answers, sparingFormulas, withList } from './edits/edit.ts';
import { withPositions } from './edits/geometry.ts';
import { counted, entriesOf } from './model.ts';
import { useSession } from './session.ts';
import { CouplingMatrix } from './tables/CouplingMatrix.tsx';

const GEOMETRY = ['system', 'dipoleCoupling'];
const SOURCES = [
  ['typed', 'Typed couplings'],
  ['point', 'Point dipoles'],
  ['extended', 'Extended dipoles'],
] as const;
/** In Å: about the width of a chlorin or a small dye. */
const USUAL_CHARGE_SEPARATION = 7;

type Source = (typeof SOURCES)[number][0];

function sourceOf(study: Study): Source {
  const geometry = valueAt(study, GEOMETRY);
  if (geometry === undefined) return 'typed';
  return memberOf(geometry, 'chargeSeparation') === undefined ? 'point' : 'extended';
}

function withSource(study: Study, source: Source, answers: Answers): Study {
  if (source === 'typed') return withValue(study, GEOMETRY, undefined);
  let changed = study;
  if (entriesOf(study, 'sites').some(({ position }) => position === undefined)) {
    ask(answers, 'Couplings from geometry need the position of every site.', ['Place them as drawn']);
    changed = withPositions(changed);
  }
  const typedCount = sourceOf(study) === 'typed' ? entriesOf(study, 'couplings').length : 0;
  if (typedCount > 0) {
    const message = `${counted(typedCount, 'typed coupling')} would override the geometry.`;
    if (ask(answers, message, ['Keep typed', 'Remove typed']) === 'Remove typed')
      changed = withList(changed, 'couplings', []);
  }
  changed = withValue(changed, GEOMETRY, valueAt(study, GEOMETRY) ?? {});
  return withValue(
    changed,
    [...GEOMETRY, 'chargeSeparation'],
    source === 'extended' ? USUAL_CHARGE_SEPARATION : undefined,
  );
}

export function CouplingsPane() {
  const { study, model, apply, isReadOnly } = useSession();
  const source = sourceOf(study);
  const choose = (chosen: Source) =>
    apply(sparingFormulas((before, answers) => withSource(before, chosen, answers)));
  return (
    <CouplingMatrix>
      {source !== 'typed' && model.typed.size > 0 && !isReadOnly && (
        <IconAction
          label={`Remove ${counted(model.typed.size, 'typed coupling')}`}
          onClick={() => apply(sparingFormulas((before) => withList(before, 'couplings', [])))}
        >
          <Eraser />
        </IconAction>
      )}
      {source !== 'typed' && (
        <PopoverButton label="Screening and cut-off" icon={<Settings />}>
          {() => <SchemaForm path={GEOMETRY} />}
        </PopoverButton>
      )}
      <Dropdown label="Couplings from" value={source} options={SOURCES} onChange={choose} />
    </CouplingMatrix>
  );
}
