import { Box, Stack, Typography } from '@mui/material';
import { type PropsWithChildren, useMemo, useState } from 'react';
import type { Result } from '../../src-core/data/result.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { Dropdown, Segments } from '../controls/Choice.tsx';
import { useSideResult } from '../diagrams/side-result.ts';
import { Hint } from '../forms/FormRow.tsx';
import { valueAt } from '../forms/places.ts';
import { LinePlot } from '../plots/LinePlot.tsx';
import { useEditedStudy } from '../study/editing.ts';
import { BATHS } from './BathCard.tsx';
import { correlationFigure, frequencyFigure, sumNamesOf } from './figures.ts';
import { bathStudyOf } from './side-study.ts';

const VIEWS = [
  ['correlation', 'C(t)'],
  ['error', 'Error'],
] as const;

const FRAME = { flex: 1, minHeight: 0, border: 1, borderColor: 'divider', borderRadius: 1 };

function Placeholder({ children }: PropsWithChildren) {
  return (
    <Box sx={{ ...FRAME, display: 'grid', placeItems: 'center', px: 4, textAlign: 'center' }}>
      <Hint>{children}</Hint>
    </Box>
  );
}

function Curves({ result, isStale }: { readonly result: Result; readonly isStale: boolean }) {
  const [view, setView] = useState<(typeof VIEWS)[number][0]>('correlation');
  const [chosen, setChosen] = useState<string>();
  const names = sumNamesOf(result);
  const sum = chosen !== undefined && names.includes(chosen) ? names.indexOf(chosen) : 0;
  const density = useMemo(() => frequencyFigure(result, 'spectralDensity', 'J(ω)'), [result]);
  const second = useMemo(
    () =>
      view === 'error' ? frequencyFigure(result, 'expansionError', 'δS(ω)') : correlationFigure(result, sum),
    [result, view, sum],
  );
  const expansion = `${view === 'error' ? 'Expansion' : 'Dashed'}: ${result.settings[`bath ${names[sum]}`]}`;
  return (
    <>
      <Box sx={{ ...FRAME, display: 'flex', opacity: isStale ? 0.4 : 1 }}>
        {[density, second].map((figure, index) => (
          <Box key={index} sx={{ position: 'relative', flex: 1, minWidth: 0 }}>
            <LinePlot figure={figure} isCompact />
          </Box>
        ))}
      </Box>
      <Stack direction="row" spacing={1} sx={{ flex: 'none', alignItems: 'center', pt: 0.5 }}>
        {names.length > 1 && (
          <Dropdown
            label="Bath shown"
            value={names[sum]}
            options={names.map((name) => [name, `Bath ${name}`] as const)}
            onChange={(name) => setChosen(name)}
          />
        )}
        <Typography
          role="status"
          aria-label="Expansion"
          variant="caption"
          color="textSecondary"
          noWrap
          title={expansion}
          sx={{ flex: 1 }}
        >
          {expansion}
        </Typography>
        <Segments label="Second plot" value={view} options={VIEWS} onChange={(next) => setView(next)} />
      </Stack>
    </>
  );
}

/** J(ω), and beside it C(t) or the error of the expansion, kept up to date. It fills the height that it is given. */
export function BathPlots() {
  const { study } = useEditedStudy();
  const baths = valueAt(study, BATHS);
  const source = Array.isArray(baths) && baths.length > 0 ? JSON.stringify(bathStudyOf(study)) : undefined;
  const request = useMemo(() => (source ? { study: JSON.parse(source) as Study } : undefined), [source]);
  const outcome = useSideResult(request);
  const [result, setResult] = useState(outcome?.result);
  if (outcome?.result && outcome.result !== result) setResult(outcome.result);
  const contents = () => {
    if (!request)
      return (
        <Placeholder>
          A bath is an environment with memory, which shapes the lines and moves the excitation. Add one to
          see its spectral density here.
        </Placeholder>
      );
    if (result) return <Curves result={result} isStale={outcome?.failure !== undefined} />;
    return <Placeholder>{outcome?.failure?.message ?? 'Computing the curves…'}</Placeholder>;
  };
  return (
    <Stack role="group" aria-label="Bath plots" sx={{ height: 1, minWidth: 0 }}>
      {contents()}
    </Stack>
  );
}
