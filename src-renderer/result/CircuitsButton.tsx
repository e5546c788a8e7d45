import { Button } from '@mui/material';
import { Cpu } from 'lucide-react';
import { lazy, Suspense, useState } from 'react';
import type { Result, Settings } from '../../src-core/data/result.ts';

const CircuitDialog = lazy(async () => ({ default: (await import('./CircuitDialog.tsx')).CircuitDialog }));

function billOf({ circuitsRun = 0, totalShots }: Settings): string {
  const shots =
    totalShots === undefined ? 'unlimited shots' : `${totalShots.toLocaleString('en')} shots in all`;
  return `The run measured ${circuitsRun.toLocaleString('en')} circuits, with ${shots}.`;
}

/** Only a result of a circuit method has it. */
export function CircuitsButton({ result: { circuits, settings } }: { readonly result: Result }) {
  const [isOpen, setIsOpen] = useState(false);
  if (!circuits?.length) return null;
  return (
    <>
      <Button startIcon={<Cpu />} onClick={() => setIsOpen(true)} sx={{ px: 1 }}>
        Circuits
      </Button>
      <Suspense>
        {isOpen && (
          <CircuitDialog circuits={circuits} bill={billOf(settings)} onClose={() => setIsOpen(false)} />
        )}
      </Suspense>
    </>
  );
}
