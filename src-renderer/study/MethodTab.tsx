import { SchemaForm } from '../forms/SchemaForm.tsx';

export function MethodTab() {
  return <SchemaForm path={['method']} />;
}
