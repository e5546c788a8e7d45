import { Typography } from '@mui/material';
import { memo, useEffect } from 'react';
import { create } from 'zustand';
import type { Profile } from '../../src-main/api/clusters.ts';
import { Dropdown } from '../controls/Choice.tsx';
import { useWorkbench } from '../workbench/context.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { editCluster } from './ClusterDialog.tsx';
import { offerCluster } from './SubmitDialog.tsx';

/** Choices beside the clusters, which are numbered from 0. */
const [THIS_COMPUTER, ADD, EDIT] = [-1, -2, -3];

/** `chosen` names a cluster. It is not remembered, so that no allocation is spent by habit. */
const useClusters = create<{ readonly profiles: readonly Profile[]; readonly chosen?: string }>(() => ({
  profiles: [],
}));

function chosenProfile(): Profile | undefined {
  const { profiles, chosen } = useClusters.getState();
  return profiles.find(({ name }) => name === chosen);
}

function loadProfiles(workbench: Workbench): Promise<void> {
  return workbench.attempt(async () =>
    useClusters.setState({ profiles: await workbench.call('cluster.list', null) }),
  );
}

/** Runs a study where "Run on" says. */
export function runWhereChosen(workbench: Workbench, studyId: number): Promise<void> {
  const profile = chosenProfile();
  if (!profile) return workbench.startRun(studyId);
  return workbench.attempt(() => offerCluster(workbench, studyId, profile.name));
}

export const RunOn = memo(function RunOn() {
  const workbench = useWorkbench();
  const { profiles, chosen } = useClusters();
  useEffect(() => void loadProfiles(workbench), [workbench]);
  const place = profiles.findIndex(({ name }) => name === chosen);
  const choose = async (choice: number) => {
    if (choice >= THIS_COMPUTER) return useClusters.setState({ chosen: profiles[choice]?.name });
    const saved = await editCluster(workbench, choice === EDIT ? profiles[place] : undefined);
    await loadProfiles(workbench);
    if (saved) useClusters.setState({ chosen: saved });
  };
  const options = [
    [THIS_COMPUTER, 'This computer'] as const,
    ...profiles.map(({ name }, index) => [index, name] as const),
    ...(place >= 0 ? [[EDIT, `Edit ${chosen}…`] as const] : []),
    [ADD, 'Add a cluster…'] as const,
  ];
  return (
    <>
      <Typography variant="caption" color="textSecondary" sx={{ flex: 'none' }}>
        Run on
      </Typography>
      <Dropdown label="Run on" value={place} options={options} onChange={choose} />
    </>
  );
});
