import { memberOf } from '../forms/places.ts';
import { SchemaForm } from '../forms/SchemaForm.tsx';
import type { TabProps } from '../study/editing.ts';
import { AggregateEditor } from './AggregateEditor.tsx';
import { entriesOf } from './model.ts';

/** An aggregate has an editor of its own. Any other system, or one with no site to draw, has the form of its schema. */
export function SystemTab({ study }: TabProps) {
  const isDrawable = memberOf(study.system, 'kind') === 'aggregate' && entriesOf(study, 'sites').length > 0;
  return isDrawable ? <AggregateEditor /> : <SchemaForm path={['system']} />;
}
