import { Button, OutlinedInput, Typography } from '@mui/material';
import { useEffect, useState } from 'react';
import { formatBytes, formatDuration } from '../../src-core/formats/quantities.ts';
import type { Offer } from '../../src-main/api/clusters.ts';
import { download } from '../controls/download.ts';
import { FormRow, Hint } from '../forms/FormRow.tsx';
import { ask } from '../project/dialog-host.tsx';
import { FormDialog, useWork } from '../project/dialogs.tsx';
import { openNameOf } from '../workbench/state.ts';
import type { Workbench } from '../workbench/workbench.ts';

interface Props {
  readonly workbench: Workbench;
  readonly studyId: number;
  readonly cluster: string;
  readonly first: Offer;
  close(): void;
}

function SubmitDialog({ workbench, studyId, cluster, first, close }: Props) {
  const [text, setText] = useState(String(first.shards));
  const [offer, setOffer] = useState(first);
  const work = useWork();
  const shards = Number(text);
  const isValid = Number.isInteger(shards) && shards >= 1 && shards <= first.mostShards;
  useEffect(() => {
    let isCurrent = isValid;
    if (isValid)
      void workbench.attempt(async () => {
        const next = await workbench.call('cluster.offer', { studyId, cluster, shards });
        if (isCurrent) setOffer(next);
      });
    return () => void (isCurrent = false);
  }, [workbench, studyId, cluster, shards, isValid]);

  const order = { studyId, cluster, shards };
  const submit = async () => {
    await workbench.call('cluster.submit', order);
    close();
  };
  const saveScript = async () => {
    const name = `${openNameOf(workbench.store.getState())}.zip`;
    download(name, 'application/zip', [await workbench.call('cluster.script', order)]);
  };
  const scriptButton = (
    <Button disabled={!isValid} onClick={() => work.start(saveScript)}>
      Save batch script
    </Button>
  );
  const range =
    first.mostShards > 1 ? `1 to ${first.mostShards}, of one core each` : 'This study cannot be split';
  return (
    <FormDialog
      title={`Run on ${cluster}`}
      action="Submit"
      canSubmit={isValid}
      otherActions={scriptButton}
      work={work}
      onSubmit={submit}
      onCancel={close}
    >
      <FormRow label="Shards">
        <OutlinedInput
          autoFocus
          value={text}
          error={!isValid}
          inputProps={{ 'aria-label': 'Shards', inputMode: 'numeric' }}
          onFocus={(event) => event.target.select()}
          onChange={(event) => setText(event.target.value)}
          sx={{ width: 80 }}
        />
        <Hint>{range}</Hint>
      </FormRow>
      <FormRow label="Each should take">
        <Typography variant="body2">about {formatDuration(offer.seconds)}</Typography>
      </FormRow>
      <FormRow label="Each asks for">
        <Typography variant="body2">
          {formatDuration(60 * offer.minutes)} and {formatBytes(1e6 * offer.megabytes)}
        </Typography>
      </FormRow>
      <Hint>You may close Rephase meanwhile. It collects the result when this project is next open.</Hint>
    </FormDialog>
  );
}

/** Shows what a run would ask of a cluster, and submits it if the user agrees. */
export async function offerCluster(workbench: Workbench, studyId: number, cluster: string): Promise<void> {
  await workbench.save();
  const first = await workbench.call('cluster.offer', { studyId, cluster });
  await ask((close) => <SubmitDialog {...{ workbench, studyId, cluster, first, close }} />);
}
