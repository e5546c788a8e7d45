import { Alert, Box, Button, Stack } from '@mui/material';
import { Plus, X } from 'lucide-react';
import { useCallback } from 'react';
import { isTimeAxis } from '../../src-core/data/measurement.ts';
import { comparisonFields } from '../../src-core/fit/schema.ts';
import type { Failure } from '../../src-main/api/failure.ts';
import type { ItemSummary, MeasurementSummary } from '../../src-main/api/records.ts';
import { ActionMenu } from '../controls/ActionMenu.tsx';
import { Dropdown } from '../controls/Choice.tsx';
import { IconAction } from '../controls/IconAction.tsx';
import { Fold, Section } from '../controls/Section.tsx';
import { FormRow } from '../forms/FormRow.tsx';
import { loadPrepared } from '../measurement/stored.ts';
import { useWorkbench, useWorkbenchState } from '../workbench/context.ts';
import { readStudy } from './creation.ts';
import {
  type EditFit,
  keptData,
  type KeptFit,
  type KeptTarget,
  sourceOf,
  withStudy,
  withTargetAdded,
  withTargetChanged,
} from './edits.ts';
import { Entry } from './Entry.tsx';
import { useAnswer } from './hooks.ts';

type Setting = keyof typeof comparisonFields;

/** What stands in each field while it is empty; and for those that can be varied, a parameter to start with. */
const SETTINGS: readonly {
  key: Setting;
  absent: string;
  isOfTime?: boolean;
  varied?: readonly [string, number];
}[] = [
  { key: 'dataset', absent: 'the first' },
  { key: 'scale', absent: 'solved for' },
  { key: 'offset', absent: 'solved for' },
  { key: 'baselineDegree', absent: '0' },
  { key: 'noise', absent: 'automatic' },
  { key: 'phase', absent: '0', varied: ['phase', 0] },
  { key: 'timeZero', absent: '0', isOfTime: true, varied: ['t0', 0] },
  { key: 'responseFwhm', absent: 'none', isOfTime: true, varied: ['fwhm', 100] },
];
const PARTS = [
  ['all', 'As measured'],
  ['real', 'Real'],
  ['imaginary', 'Imaginary'],
  ['absolute', 'Absolute'],
] as const;

interface Props {
  readonly fit: KeptFit;
  readonly edit: EditFit;
  readonly problem?: Failure;
}

interface CardProps extends Props {
  readonly index: number;
}

function withVaried(
  fit: KeptFit,
  index: number,
  key: Setting,
  [stem, value]: readonly [string, number],
): KeptFit {
  let name = stem;
  for (let count = 2; Object.hasOwn(fit.parameters ?? {}, name); count++) name = `${stem}_${count}`;
  const parameter = { value, ...(value > 0 && { min: value / 100 }) };
  return withTargetChanged({ ...fit, parameters: { ...fit.parameters, [name]: parameter } }, index, {
    [key]: name,
  });
}

function Settings({ fit, edit, index, problem }: CardProps) {
  const target = fit.targets[index];
  const [list, place, faulty] = problem?.place?.path ?? [];
  const faultAt = (key: string) =>
    list === 'targets' && place === index && faulty === key ? problem?.place?.problem : undefined;
  const change = (own: Partial<KeptTarget>) => edit((before) => withTargetChanged(before, index, own));
  const hasTime = target.data?.axes.some(isTimeAxis);
  const shown = SETTINGS.filter(({ key, isOfTime }) => !isOfTime || hasTime || target[key] !== undefined);
  return (
    <Fold
      title="Scale, baseline, phase and timing"
      needsAttention={Object.keys(comparisonFields).some(faultAt)}
    >
      {shown.map(({ key, absent, isOfTime, varied }) => {
        const { title = key, description } = comparisonFields[key].meta() ?? {};
        return (
          <FormRow
            key={key}
            label={isOfTime ? `${title} (fs)` : title}
            help={description}
            error={faultAt(key)}
          >
            <Entry
              label={title}
              value={target[key]}
              placeholder={absent}
              onChange={(value) => change({ [key]: value })}
            />
            {varied && target[key] === undefined && (
              <Button
                aria-label={`Vary ${title}`}
                onClick={() => edit((before) => withVaried(before, index, key, varied))}
              >
                Vary
              </Button>
            )}
          </FormRow>
        );
      })}
      <FormRow label="Part" help={comparisonFields.part.meta()?.description} error={faultAt('part')}>
        <Dropdown
          label="Part"
          value={target.part ?? 'all'}
          options={PARTS}
          onChange={(part) => change({ part: part === 'all' ? undefined : part })}
        />
      </FormRow>
    </Fold>
  );
}

interface OriginProps<Summary> {
  readonly label: string;
  readonly name?: string;
  readonly items: readonly Summary[];
  /** The item's contents as a fit keeps them, and the fit's own copy. */
  load(item: Summary): Promise<unknown>;
  readonly copy: unknown;
  onTake(item: Summary): void;
}

/** The item of the project from which a copy was taken, with an offer to take it again once it has changed. */
function Origin<Summary extends ItemSummary>({
  label,
  name,
  items,
  load,
  copy,
  onTake,
}: OriginProps<Summary>) {
  const original = items.find((item) => item.name === name);
  const current = useAnswer(
    useCallback(async () => original && sourceOf(await load(original)), [original, load]),
  );
  const hasChanged =
    original && current.isCurrent && current.value !== undefined && current.value !== sourceOf(copy);
  const options = [
    ...(original ? [] : [[0, `${name ?? 'Unnamed'} (only in this fit)`] as const]),
    ...items.map((item) => [item.id, item.name] as const),
  ];
  return (
    <FormRow label={label}>
      <Dropdown
        label={label}
        value={original?.id ?? 0}
        options={options}
        onChange={(id) => onTake(items.find((item) => item.id === id)!)}
      />
      {hasChanged && (
        <Alert
          severity="info"
          sx={{ width: 1 }}
          action={<Button onClick={() => onTake(original)}>Update</Button>}
        >
          It has changed since.
        </Alert>
      )}
    </FormRow>
  );
}

function TargetCard(props: CardProps) {
  const { fit, edit, index } = props;
  const workbench = useWorkbench();
  const { studies = [], measurements = [] } = useWorkbenchState((state) => state.overview) ?? {};
  const target = fit.targets[index];
  const loadData = useCallback(
    async (own: MeasurementSummary) => keptData(await loadPrepared(workbench, own)),
    [workbench],
  );
  const loadStudy = useCallback(({ id }: ItemSummary) => readStudy(workbench, id), [workbench]);
  const takeData = (own: MeasurementSummary) =>
    workbench.attempt(async () => {
      const data = await loadData(own);
      edit((before) => withTargetChanged(before, index, { name: own.name, data, steps: undefined }));
    });
  const takeStudy = (own: ItemSummary) =>
    workbench.attempt(async () => {
      const study = await loadStudy(own);
      edit((before) => withStudy(before, index, study));
    });
  const remove = () => edit((before) => ({ ...before, targets: before.targets.toSpliced(index, 1) }));
  return (
    <Box
      component="li"
      aria-label={`Target ${index + 1}`}
      sx={{ position: 'relative', border: 1, borderColor: 'divider', borderRadius: 1, px: 1.25, py: 0.5 }}
    >
      <Origin
        label="Measurement"
        name={target.name}
        items={measurements}
        load={loadData}
        copy={target.data}
        onTake={takeData}
      />
      <Origin
        label="Study"
        name={target.study.name}
        items={studies}
        load={loadStudy}
        copy={target.study}
        onTake={takeStudy}
      />
      <Settings {...props} />
      {fit.targets.length > 1 && (
        <IconAction
          label="Remove this target"
          onClick={remove}
          sx={{ position: 'absolute', bottom: 4, right: 4 }}
        >
          <X />
        </IconAction>
      )}
    </Box>
  );
}

/** Each measurement with the study that is to match it. */
export function Targets(props: Props) {
  const { fit, edit } = props;
  const workbench = useWorkbench();
  const measurements = useWorkbenchState(({ overview }) => overview?.measurements) ?? [];
  const add = (own: MeasurementSummary) =>
    workbench.attempt(async () => {
      const data = await loadPrepared(workbench, own);
      edit((before) => withTargetAdded(before, own.name, data, before.targets.at(-1)!.study));
    });
  const adding = (
    <ActionMenu actions={measurements.map((own) => ({ label: own.name, perform: () => void add(own) }))}>
      {(open) => (
        <Button startIcon={<Plus />} disabled={measurements.length === 0} onClick={open}>
          Add target
        </Button>
      )}
    </ActionMenu>
  );
  return (
    <Section title="Targets" help="Studies share the parameters that have the same name." actions={adding}>
      <Stack component="ul" sx={{ listStyle: 'none', p: 0, m: 0, gap: 0.75 }}>
        {fit.targets.map((_, index) => (
          <TargetCard key={index} {...props} index={index} />
        ))}
      </Stack>
    </Section>
  );
}
