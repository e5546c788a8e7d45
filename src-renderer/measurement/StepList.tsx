import { Box, Button, Stack, Tooltip, Typography } from '@mui/material';
import { ArrowUp, Plus, X } from 'lucide-react';
import { useEffect, useRef } from 'react';
import type { MeasuredDataset } from '../../src-core/data/measurement.ts';
import type { ParsedStep, PreparationStep } from '../../src-core/preparation/schema.ts';
import { ActionMenu } from '../controls/ActionMenu.tsx';
import { IconAction } from '../controls/IconAction.tsx';
import { Section } from '../controls/Section.tsx';
import { FieldError, Hint } from '../forms/FormRow.tsx';
import type { StepReport } from './examination.ts';
import { schemaOf, startersFor, suitedTo, titleOf } from './step-kinds.ts';
import { StepFields } from './StepFields.tsx';

export type EditSteps = (change: (steps: readonly ParsedStep[]) => readonly PreparationStep[]) => void;

interface EntryProps {
  readonly step: ParsedStep;
  readonly index: number;
  /** Absent after a step that failed. */
  readonly report?: StepReport;
  readonly onEdit: EditSteps;
}

function StepEntry({ step, index, report, onEdit }: EntryProps) {
  const title = `${index + 1}. ${titleOf(step.kind)}`;
  const remark = (text: string, color: string) => (
    <Typography key={text} variant="caption" component="p" color={color}>
      {text}
    </Typography>
  );
  return (
    <Box
      component="li"
      aria-label={title}
      sx={{
        border: 1,
        borderColor: report?.problem ? 'error.main' : 'divider',
        borderRadius: 1,
        px: 1,
        pb: 0.5,
        mb: 0.75,
      }}
    >
      <Stack direction="row" sx={{ alignItems: 'center', minHeight: 30, mr: -0.5 }}>
        <Tooltip title={schemaOf(step.kind).meta()?.description} placement="top-start" describeChild>
          <Typography variant="body2" sx={{ fontWeight: 600, mr: 'auto', cursor: 'help' }}>
            {title}
          </Typography>
        </Tooltip>
        {index > 0 && (
          <IconAction
            label="Move up"
            onClick={() => onEdit((steps) => steps.toSpliced(index - 1, 2, steps[index], steps[index - 1]))}
          >
            <ArrowUp />
          </IconAction>
        )}
        <IconAction label="Remove step" onClick={() => onEdit((steps) => steps.toSpliced(index, 1))}>
          <X />
        </IconAction>
      </Stack>
      {report && (
        <StepFields
          step={step}
          report={report}
          onChange={(change) => onEdit((steps) => steps.with(index, { ...steps[index], ...change }))}
        />
      )}
      {report?.notes?.map((note) => remark(note.replace(/ -(?=\d)/g, ' −'), 'textPrimary'))}
      {report?.warnings?.map((warning) => remark(warning, 'warning'))}
      <FieldError error={report?.problem} />
    </Box>
  );
}

interface Props {
  readonly steps: readonly ParsedStep[];
  readonly reports: readonly StepReport[];
  /** As the steps leave it. */
  readonly dataset: MeasuredDataset;
  readonly onEdit: EditSteps;
  onAdd(step: PreparationStep): void;
}

export function StepList({ steps, reports, dataset, onEdit, onAdd }: Props) {
  const end = useRef<HTMLDivElement>(null);
  const listed = useRef(steps.length);
  // A new step scrolls into sight once its findings have come.
  useEffect(() => {
    if (reports.length > listed.current) end.current?.scrollIntoView({ block: 'nearest' });
    listed.current = reports.length;
  }, [reports.length]);
  const actions = startersFor(dataset).map((step) => ({
    label: titleOf(step.kind),
    perform: () => onAdd(suitedTo(dataset, step)),
  }));
  const adder = (
    <ActionMenu actions={actions}>
      {(open) => (
        <Button startIcon={<Plus />} onClick={open}>
          Add step
        </Button>
      )}
    </ActionMenu>
  );
  return (
    <Section
      title="Preparation"
      help="Steps are applied in order to a copy; the file stays as it is."
      actions={adder}
    >
      {steps.length === 0 && <Hint>Add a step, or choose Mask or Crop above the plot and drag.</Hint>}
      <Box component="ol" sx={{ listStyle: 'none', p: 0, m: 0 }}>
        {steps.map((step, index) => (
          <StepEntry
            key={`${index} ${step.kind}`}
            step={step}
            index={index}
            report={reports[index]}
            onEdit={onEdit}
          />
        ))}
      </Box>
      <div ref={end} />
    </Section>
  );
}
