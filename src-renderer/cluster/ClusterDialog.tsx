import { Alert, Box, Button, InputAdornment, OutlinedInput, Stack } from '@mui/material';
import { useState } from 'react';
import { type Finding, type Profile, profileSchema } from '../../src-main/api/clusters.ts';
import { FormRow, Hint } from '../forms/FormRow.tsx';
import { ask } from '../project/dialog-host.tsx';
import { confirmLoss, FormDialog, useWork } from '../project/dialogs.tsx';
import type { Workbench } from '../workbench/workbench.ts';

interface Field {
  readonly key: keyof Profile;
  readonly label: string;
  readonly help: string;
  readonly placeholder?: string;
  /** Present on numbers. */
  readonly unit?: string;
}

const PLACE: readonly Field[] = [
  { key: 'name', label: 'Name', help: 'As "Run on" lists it.' },
  {
    key: 'host',
    label: 'SSH host',
    help: 'What you type after ssh. Your own ssh and its keys are used; no password is asked for or kept.',
    placeholder: 'none: Slurm is on this computer',
  },
  {
    key: 'sshConfig',
    label: 'SSH configuration',
    help: 'A file on this computer.',
    placeholder: '~/.ssh/config',
  },
  { key: 'folder', label: 'Folder', help: 'Where runs are staged. The compute nodes must see it.' },
  {
    key: 'setup',
    label: 'Set-up lines',
    help: 'Shell lines that make Node 20 or later available. They run before every command and every shard.',
    placeholder: 'module load nodejs',
  },
];

const REQUEST: readonly Field[] = [
  { key: 'partition', label: 'Partition', help: "Slurm's --partition.", placeholder: 'default' },
  { key: 'account', label: 'Account', help: "Slurm's --account.", placeholder: 'default' },
  { key: 'qos', label: 'Quality of service', help: "Slurm's --qos.", placeholder: 'default' },
  {
    key: 'minutes',
    label: 'Time per shard',
    help: 'In place of the estimate.',
    placeholder: 'estimated',
    unit: 'min',
  },
  {
    key: 'megabytes',
    label: 'Memory per shard',
    help: 'In place of the estimate.',
    placeholder: 'estimated',
    unit: 'MB',
  },
  {
    key: 'mostShards',
    label: 'Split into at most',
    help: 'Each run may still ask for more.',
    unit: 'shards',
  },
  {
    key: 'pollSeconds',
    label: 'Ask the queue every',
    help: 'The longest pause; the first ones are shorter.',
    unit: 's',
  },
];

const FIELDS = [...PLACE, ...REQUEST];
type Texts = Readonly<Record<string, string>>;

function textsOf(profile: Profile | undefined): Texts {
  const shown = profile ?? { ...profileSchema.parse({ name: 'new' }), name: '' };
  return Object.fromEntries(FIELDS.map(({ key }) => [key, String(shown[key] ?? '')]));
}

function parse(texts: Texts) {
  const given = FIELDS.filter(({ key, unit }) => unit === undefined || texts[key].trim() !== '');
  return profileSchema.safeParse(
    Object.fromEntries(
      given.map(({ key, unit }) => [key, unit === undefined ? texts[key] : Number(texts[key])]),
    ),
  );
}

function Findings({ findings }: { readonly findings: readonly Finding[] }) {
  return (
    <Alert severity={findings.every(({ isGood }) => isGood) ? 'success' : 'error'} sx={{ mt: 1.5 }}>
      {findings.map(({ step, isGood, detail }) => (
        <Box key={step} sx={{ whiteSpace: 'pre-line' }}>
          <strong>{isGood ? step : `${step} failed`}:</strong> {detail}
        </Box>
      ))}
    </Alert>
  );
}

interface Props {
  readonly workbench: Workbench;
  readonly edited?: Profile;
  close(savedName?: string): void;
}

function ClusterDialog({ workbench, edited, close }: Props) {
  const [texts, setTexts] = useState(() => textsOf(edited));
  const [findings, setFindings] = useState<Finding[]>();
  const work = useWork();
  const { data: profile, error } = parse(texts);
  const row = ({ key, label, help, placeholder, unit }: Field) => {
    const issue = texts[key] === '' ? undefined : error?.issues.find(({ path }) => path[0] === key);
    return (
      <FormRow key={key} label={label} help={help} error={issue && `This ${issue.message}`}>
        <OutlinedInput
          fullWidth
          autoFocus={key === 'name'}
          multiline={key === 'setup'}
          minRows={key === 'setup' ? 4 : undefined}
          maxRows={key === 'setup' ? 8 : undefined}
          value={texts[key]}
          placeholder={placeholder}
          error={issue !== undefined}
          inputProps={{ 'aria-label': label, spellCheck: false }}
          endAdornment={unit && <InputAdornment position="end">{unit}</InputAdornment>}
          onChange={(event) => {
            setTexts({ ...texts, [key]: event.target.value });
            setFindings(undefined);
          }}
        />
      </FormRow>
    );
  };
  const test = async (tested: Profile) => {
    setFindings(undefined);
    setFindings(await workbench.call('cluster.test', { profile: tested }));
  };
  const save = async (saved: Profile) => {
    await workbench.call('cluster.save', { profile: saved, replaces: edited?.name });
    close(saved.name);
  };
  const remove = async ({ name }: Profile) => {
    if (!(await confirmLoss(`Remove “${name}”?`, 'Runs that are on it go on.', 'Remove'))) return;
    await workbench.call('cluster.remove', { name });
    close();
  };
  const otherActions = (
    <Stack direction="row" spacing={1}>
      <Button
        variant="outlined"
        disabled={!profile}
        loading={work.isBusy}
        onClick={() => profile && work.start(() => test(profile))}
      >
        Test this cluster
      </Button>
      {edited && (
        <Button color="error" onClick={() => work.start(() => remove(edited))}>
          Remove
        </Button>
      )}
    </Stack>
  );
  return (
    <FormDialog
      hasColumns
      title={edited ? `Edit “${edited.name}”` : 'Add a Slurm cluster'}
      action="Save"
      canSubmit={profile !== undefined}
      otherActions={otherActions}
      work={work}
      onSubmit={() => profile && save(profile)}
      onCancel={close}
    >
      <Box sx={{ mb: 1 }}>
        <Hint>
          A run is split into shards, each a job of one core. Rephase uses your own ssh keys, and keeps no
          password.
        </Hint>
      </Box>
      <Box sx={{ display: 'grid', gridTemplateColumns: '3fr 2fr', columnGap: 4 }}>
        <div>{PLACE.map(row)}</div>
        <div>{REQUEST.map(row)}</div>
      </Box>
      {findings && <Findings findings={findings} />}
    </FormDialog>
  );
}

/** Adds a cluster or edits one, and gives its name if it was saved. */
export function editCluster(workbench: Workbench, edited?: Profile): Promise<string | undefined> {
  return ask<string>((close) => <ClusterDialog workbench={workbench} edited={edited} close={close} />);
}
