import { Button } from '@mui/material';
import { Crosshair } from 'lucide-react';
import type { MeasuredDataset } from '../../src-core/data/measurement.ts';
import { ActionMenu } from '../controls/ActionMenu.tsx';
import { useWorkbench, useWorkbenchState } from '../workbench/context.ts';
import { addFit } from './creation.ts';

/** Starts a fit of a measurement. */
export function FitMenu({ name, data }: { readonly name: string; readonly data: MeasuredDataset }) {
  const workbench = useWorkbench();
  const studies = useWorkbenchState(({ overview }) => overview?.studies) ?? [];
  const actions = [
    { label: 'Propose a model', perform: () => void addFit(workbench, name, data) },
    ...studies.map((study) => ({
      label: `With “${study.name}”`,
      perform: () => void addFit(workbench, name, data, study),
    })),
  ];
  return (
    <ActionMenu actions={actions}>
      {(open) => (
        <Button startIcon={<Crosshair />} onClick={open}>
          Fit…
        </Button>
      )}
    </ActionMenu>
  );
}
