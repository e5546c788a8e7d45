import { Box, Button, Checkbox, FormControlLabel, Typography } from '@mui/material';
import { GitCompareArrows } from 'lucide-react';
import { Fragment } from 'react';
import type { Result } from '../../src-core/data/result.ts';
import { GENERAL_KINDS } from '../../src-core/methods/schema.ts';
import { FOR_BATHS } from '../../src-core/methods/theories.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { titleOfMethod, variantsOf } from '../../src-core/study/variants.ts';
import { Dropdown } from '../controls/Choice.tsx';
import { Fold, Section } from '../controls/Section.tsx';
import { useCurrentResult } from '../diagrams/side-result.ts';
import { FormRow, Hint } from '../forms/FormRow.tsx';
import { memberOf } from '../forms/places.ts';
import { attempt } from '../forms/readings.ts';
import { SchemaForm } from '../forms/SchemaForm.tsx';
import { useField } from '../forms/use-field.ts';
import { useWorkbench } from '../workbench/context.ts';
import type { Workbench } from '../workbench/workbench.ts';

type Entry = NonNullable<Study['compare']>[number];

/** A comparison that is estimated to take longer waits for the Run button. */
const UNASKED_SECONDS = 120;

/** The exact ones come first, since the first is the reference. A junction's only theory has no rival. */
const THEORIES = [...new Set([...FOR_BATHS.exact, ...GENERAL_KINDS])].filter(
  (kind) => kind !== 'auto' && kind !== 'fermionic-heom',
);

/** These speed up or feed another theory, so they are compared only when ticked. */
const AUXILIARY: readonly string[] = ['gqme', 'lscii'];

/** The theories that can serve the study, and what they would take together. */
async function proposalFor(
  study: Study,
  workbench: Workbench,
): Promise<{ compare: Entry[]; seconds: number }> {
  const usual = THEORIES.filter((kind) => !AUXILIARY.includes(kind));
  const costs = await Promise.all(
    usual.map((kind) => workbench.secondsFor({ ...study, compare: [kind] }).catch(() => undefined)),
  );
  const compare = usual.filter((_, index) => costs[index] !== undefined);
  if (compare.length === 0) return { compare: usual, seconds: Infinity };
  return { compare, seconds: costs.reduce((sum: number, seconds = 0) => sum + seconds, 0) };
}

function verdictOn(label: string, result: Result | undefined): string {
  const refusal = result?.warnings.find((warning) => warning.startsWith(`${label} was left out.`));
  return String(
    result?.settings[label] ?? refusal?.replace(/^.*? was left out\. (\S+: )?/, 'Left out: ') ?? '',
  );
}

function Entries({ entries }: { readonly entries: readonly Entry[] }) {
  const { study, isReadOnly, set } = useField(['compare']);
  const result = useCurrentResult();
  const labels = attempt(() => variantsOf(study).map(({ label }) => label)) ?? [];
  const without = (place: number) => entries.filter((_, index) => index !== place);
  const rowOf = (entry: Entry, place: number) => ({
    label: labels[place] ?? titleOfMethod(entry),
    isOn: place >= 0,
    toggled: place >= 0 ? without(place) : [...entries, entry],
  });
  const rows = [
    ...THEORIES.map((kind) => rowOf(kind, entries.indexOf(kind))),
    ...entries.flatMap((entry, place) =>
      THEORIES.some((kind) => kind === entry) && entries.indexOf(entry) === place
        ? []
        : [rowOf(entry, place)],
    ),
  ];
  return (
    <>
      <Box
        sx={{
          display: 'grid',
          gridTemplateColumns: 'minmax(124px, auto) 1fr',
          columnGap: 1,
          alignItems: 'center',
        }}
      >
        {rows.map(({ label, isOn, toggled }, index) => (
          <Fragment key={index}>
            <FormControlLabel
              label={label}
              disabled={isReadOnly}
              slotProps={{ typography: { variant: 'body2' } }}
              control={
                <Checkbox
                  size="small"
                  checked={isOn}
                  sx={{ p: 0.5 }}
                  onChange={() => set(toggled.length > 0 ? toggled : undefined)}
                />
              }
              sx={{ ml: -0.75, mr: 0 }}
            />
            <Typography variant="caption" color="textSecondary">
              {isOn && verdictOn(label, result)}
            </Typography>
          </Fragment>
        ))}
      </Box>
      {labels.length > 1 && !isReadOnly && (
        <FormRow label="Reference" help="It is subtracted from each of the others.">
          <Dropdown
            label="Reference"
            value={0}
            options={labels.map((label, place) => [place, label] as const)}
            onChange={(place) => set([entries[place], ...without(place)])}
          />
        </FormRow>
      )}
    </>
  );
}

/** Starts a comparison of theories with one click, and then lists them with their times and differences. */
export function MethodComparison() {
  const workbench = useWorkbench();
  const { study, value, error, isReadOnly, set } = useField(['compare']);
  const result = useCurrentResult();
  const start = async () => {
    const { compare, seconds } = await proposalFor(study, workbench);
    await workbench.editStudy((before) => ({ ...before, compare }));
    const { open } = workbench.store.getState();
    if (open && seconds <= UNASKED_SECONDS) await workbench.startRun(open.studyId);
  };
  if (value === undefined && memberOf(study.system, 'kind') === 'junction') return null;
  const action =
    value === undefined ? (
      <Button startIcon={<GitCompareArrows />} disabled={isReadOnly} onClick={start}>
        Compare methods
      </Button>
    ) : (
      <Button disabled={isReadOnly} onClick={() => set(undefined)}>
        Stop comparing methods
      </Button>
    );
  return (
    <Section title="Comparison" actions={action}>
      {value === undefined ? (
        <Hint>Overlays every theory that can serve this study, with differences and costs.</Hint>
      ) : (
        <>
          {Array.isArray(value) && <Entries entries={value} />}
          {!result && <Hint>Exact theories are far quicker at a looser tolerance, such as 0.02.</Hint>}
          <Fold title="Settings of each method" needsAttention={error !== undefined}>
            <SchemaForm path={[]} only={['compare']} />
          </Fold>
        </>
      )}
    </Section>
  );
}
