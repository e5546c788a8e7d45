import { SchemaForm } from '../forms/SchemaForm.tsx';

export function PulsesTab() {
  return <SchemaForm path={['experiment']} omit={['diagrams']} />;
}
