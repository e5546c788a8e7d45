import { Alert, CircularProgress, Stack } from '@mui/material';
import { useMemo, useState } from 'react';
import type { Dataset } from '../../src-core/data/result.ts';
import { signalOfDiagram, studyOfDiagram } from '../../src-core/study/contributions.ts';
import { Segments } from '../controls/Choice.tsx';
import { sceneOf } from '../result/scene.ts';
import type { Setting } from '../result/subject.ts';
import { PARTS } from '../result/Toolbar.tsx';
import { type ViewChoices, viewFor } from '../result/view-choices.ts';
import { ViewControls } from '../result/ViewControls.tsx';
import { ZoomablePlot } from '../result/ZoomablePlot.tsx';
import { useEditedStudy } from '../study/editing.ts';
import { canChooseIn } from './catalogue.ts';
import { useCurrentResult, useSideResult } from './side-result.ts';
import { SideFailure } from './SideFailure.tsx';

function Plot({ dataset }: { readonly dataset: Dataset }) {
  const [choices, setChoices] = useState<ViewChoices>({ sharedScale: true });
  const choose = (change: ViewChoices) => setChoices((before) => ({ ...before, ...change }));
  const setting = useMemo(
    (): Setting => ({ dataset, view: viewFor(dataset, choices), unit: 'cm⁻¹', choices, picks: [] }),
    [dataset, choices],
  );
  const scene = useMemo(() => sceneOf(setting, undefined, undefined), [setting]);
  return (
    <>
      {dataset.im && (
        <Stack direction="row" sx={{ justifyContent: 'end', px: 2 }}>
          <Segments
            label="Part"
            value={setting.view.part}
            options={PARTS}
            onChange={(part) => choose({ part })}
          />
        </Stack>
      )}
      <ZoomablePlot figure={scene.main} zooms={choices.zooms} onChoose={choose} />
      <ViewControls setting={setting} scene={scene} onChoose={choose} />
    </>
  );
}

/** One diagram's signal: taken from the result on screen if that is split by diagram, and else computed. */
export function OwnSpectrum({ name }: { readonly name: string }) {
  const { study } = useEditedStudy();
  const current = useCurrentResult();
  const known = useMemo(() => current && signalOfDiagram(current, name), [current, name]);
  // A linear spectrum has only the one diagram.
  const isWhole = !canChooseIn(study);
  const request = useMemo(
    () => (known ? undefined : { study: isWhole ? study : studyOfDiagram(study, name) }),
    [known, isWhole, study, name],
  );
  const outcome = useSideResult(request);
  const result = outcome?.result;
  const dataset = useMemo(
    () => known ?? (isWhole ? (current ?? result)?.datasets[0] : result && signalOfDiagram(result, name)),
    [known, isWhole, current, result, name],
  );
  const isZero = useMemo(() => dataset && !dataset.re.some(Boolean) && !dataset.im?.some(Boolean), [dataset]);

  if (isZero)
    return <Alert severity="info">This diagram gives no signal anywhere on the study's grids.</Alert>;
  if (dataset) return <Plot dataset={dataset} />;
  if (!outcome?.failure) return <CircularProgress aria-label="Computing" size={24} sx={{ m: 'auto' }} />;
  return (
    <SideFailure
      failure={outcome.failure}
      study={outcome.request.study}
      suffix={name}
      advice="A copy of the study can run this diagram alone."
    />
  );
}
