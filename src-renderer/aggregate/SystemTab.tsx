import { Box } from '@mui/material';
import { AtomEditor } from '../atom/AtomEditor.tsx';
import { BATHS } from '../baths/BathCard.tsx';
import { BathList } from '../baths/BathList.tsx';
import { BathPlots } from '../baths/BathPlots.tsx';
import { Section } from '../controls/Section.tsx';
import { memberOf, placeAt } from '../forms/places.ts';
import { SchemaForm } from '../forms/SchemaForm.tsx';
import type { TabProps } from '../study/editing.ts';
import { AggregateEditor } from './AggregateEditor.tsx';
import { entriesOf } from './model.ts';

/** Aggregates and atoms have editors of their own. Any other system, or one with no site to draw, has the form of its schema. */
export function SystemTab({ study }: TabProps) {
  const isDrawable = memberOf(study.system, 'kind') === 'aggregate' && entriesOf(study, 'sites').length > 0;
  if (isDrawable) return <AggregateEditor />;
  if (memberOf(study.system, 'kind') === 'atom') return <AtomEditor />;
  if (!placeAt(study, BATHS).field) return <SchemaForm path={['system']} />;
  return (
    <SchemaForm path={['system']} omit={['temperature', 'baths']}>
      <Section title="Baths">
        <BathList />
        {memberOf(memberOf(study.system, 'baths'), 0) !== undefined && (
          <Box sx={{ height: 220 }}>
            <BathPlots />
          </Box>
        )}
      </Section>
    </SchemaForm>
  );
}
