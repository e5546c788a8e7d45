import { SchemaForm } from '../forms/SchemaForm.tsx';
import type { TabProps } from '../study/editing.ts';

export function SystemTab(_props: TabProps) {
  return <SchemaForm path={['system']} />;
}
