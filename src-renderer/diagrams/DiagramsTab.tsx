import { SchemaForm } from '../forms/SchemaForm.tsx';
import type { TabProps } from '../study/editing.ts';

export function DiagramsTab(_props: TabProps) {
  return <SchemaForm path={['experiment']} only={['diagrams', 'split']} />;
}
