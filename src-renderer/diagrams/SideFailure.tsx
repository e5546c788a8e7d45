import { Alert, Button } from '@mui/material';
import type { Study } from '../../src-core/study/schema.ts';
import type { Failure } from '../../src-main/api/failure.ts';
import { formatStudyText } from '../../src-core/formats/study-text.ts';
import { useWorkbench } from '../workbench/context.ts';

interface Props {
  readonly failure: Failure;
  /** What to run, as a study of its own, where the answer takes too long to wait for. */
  readonly study: Study;
  /** Added to that study's name. */
  readonly suffix: string;
  readonly advice: string;
}

export function SideFailure({ failure, study, suffix, advice }: Props) {
  const workbench = useWorkbench();
  if (failure.code !== 'too-slow') return <Alert severity="error">{failure.message}</Alert>;
  const name = `${study.name ?? 'Study'}, ${suffix}`;
  const run = () => workbench.addStudy(formatStudyText({ ...study, name }), name, { run: true });
  return (
    <Alert severity="info" action={<Button onClick={run}>Run a copy</Button>}>
      This takes too long to compute at once. {advice}
    </Alert>
  );
}
