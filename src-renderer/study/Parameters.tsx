import { Box, Button, ButtonBase, Slider, Stack, Typography } from '@mui/material';
import { ChevronDown, ChevronRight, Plus, Settings2 } from 'lucide-react';
import { memo, useEffect, useMemo, useRef, useState } from 'react';
import { withParameter } from '../../src-core/study/parameters.ts';
import { OpenStudy } from '../../src-core/study/open.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { DraftInput } from '../controls/DraftInput.tsx';
import { PopoverButton } from '../controls/PopoverButton.tsx';
import { FieldError, Hint } from '../forms/FormRow.tsx';
import { memberOf } from '../forms/places.ts';
import { attempt, firstValueOf, numberOf, parameterNames, rounded, unitIn } from '../forms/readings.ts';
import { useField } from '../forms/use-field.ts';
import { Unit } from '../forms/ValueInput.tsx';
import { useEditedStudy, useStudyEditor } from './editing.ts';
import { formulasIn, tokensIn } from './formulas.ts';
import { freeName } from './parameter-edits.ts';
import { readValue, sliderRange, valueIn } from './parameter-values.ts';
import { ParameterSettings } from './ParameterSettings.tsx';

/** The height of the heading and six parameters. More than that scroll on a small screen. */
const SIX_ROWS = 210;

type UnitTable = ReadonlyMap<string, string>;

/** Each parameter has the unit of the fields that use it. */
function unitsOfParameters(study: Study): UnitTable | undefined {
  return attempt(() => {
    const open = new OpenStudy(study);
    const environment = open.environmentAt(0);
    open.resolveAt(environment);
    return new Map(
      [...environment.uses].map(([name, quantity]) => [name, unitIn(study, quantity ?? 'number')]),
    );
  });
}

function namesUsedIn(study: Study): string[] {
  return formulasIn(study).flatMap((formula) => tokensIn(formula, 'name'));
}

function boundOf(given: unknown, key: string): number | undefined {
  const bound = memberOf(given, key);
  return typeof bound === 'number' ? bound : undefined;
}

interface RowProps {
  readonly name: string;
  readonly unit: string;
  readonly isUnused: boolean;
}

/** Plain values, so that a slider redraws only its own row. */
interface Reading extends RowProps {
  readonly label: string;
  readonly value: number | string | undefined;
  readonly number: number;
  readonly min: number | undefined;
  readonly max: number | undefined;
  readonly isSwept: boolean;
  readonly isReadOnly: boolean;
  readonly error: string | undefined;
}

const RowControls = memo(function RowControls(reading: Reading) {
  const { name, unit, isUnused, label, value, number, min, max, isSwept, isReadOnly, error } = reading;
  const editor = useStudyEditor();
  // The range stays put while the slider moves, and follows a value that is typed beyond it.
  const [centre, setCentre] = useState(number);
  const range = sliderRange(centre, min, max);
  if (number !== centre && (number < range.min || number > range.max)) setCentre(number);
  const change = (next: number | string) => editor.update((current) => withParameter(current, name, next));

  return (
    <Box role="group" aria-label={name} sx={{ display: 'contents' }}>
      <Typography variant="body2" title={name} sx={{ lineHeight: 1.1, overflowWrap: 'anywhere' }}>
        {label} {isUnused && <Hint>(not used)</Hint>}
      </Typography>
      <Slider
        {...range}
        aria-label={label}
        data-parameter-slider
        value={number}
        track={false}
        disabled={isReadOnly || isSwept || typeof value !== 'number'}
        onChange={(_event, moved) => change(rounded(moved, 12))}
        sx={{ mx: 0.75, py: 1.25, width: 'auto' }}
      />
      <DraftInput
        label={label}
        value={isSwept ? 'swept' : String(value ?? '')}
        disabled={isReadOnly || isSwept}
        endAdornment={<Unit>{unit}</Unit>}
        onCommit={(text) => text.trim() && change(readValue(text))}
        sx={{ p: 0, height: 26 }}
      />
      <PopoverButton label={`Settings of ${name}`} icon={<Settings2 />}>
        {(close) => <ParameterSettings name={name} unit={unit} range={range} onRemove={close} />}
      </PopoverButton>
      {error && (
        <Box sx={{ gridColumn: '1 / -1' }}>
          <FieldError error={error} />
        </Box>
      )}
    </Box>
  );
});

function ParameterRow(props: RowProps) {
  const { name } = props;
  const { study, written, error, isReadOnly } = useField(['parameters', name]);
  const sweep = useField(['sweep', name]);
  const value = valueIn(study, name) ?? firstValueOf(study, name);
  return (
    <RowControls
      {...props}
      label={String(memberOf(written, 'label') ?? name)}
      value={value}
      number={numberOf(study, value, 'unknown') ?? 0}
      min={boundOf(written, 'min')}
      max={boundOf(written, 'max')}
      isSwept={sweep.written !== undefined}
      isReadOnly={isReadOnly}
      error={error ?? sweep.error}
    />
  );
}

function ParameterList({ names }: { readonly names: readonly string[] }) {
  const { study } = useEditedStudy();
  const found = useMemo(() => (names.length > 0 ? unitsOfParameters(study) : undefined), [study, names]);
  // The last units stay while the study is faulty.
  const [units, setUnits] = useState(found);
  if (found && found !== units) setUnits(found);
  const used = useMemo(() => new Set(names.length > 0 ? namesUsedIn(study) : []), [study, names]);
  const list = useRef<HTMLDivElement>(null);
  const count = useRef(names.length);
  useEffect(() => {
    if (names.length > count.current) list.current?.scrollTo({ top: list.current.scrollHeight });
    count.current = names.length;
  }, [names.length]);

  return (
    <Box
      ref={list}
      sx={{
        display: 'grid',
        gridTemplateColumns: 'fit-content(36%) minmax(0, 1fr) 108px auto',
        gap: '2px 8px',
        alignItems: 'center',
        overflow: 'hidden auto',
        pl: 2,
        pr: 1,
        pb: names.length > 0 ? 0.75 : 0,
      }}
    >
      {/* Rows go by place, so that one stays open while it is renamed. */}
      {names.map((name, index) => (
        <ParameterRow key={index} name={name} unit={units?.get(name) ?? ''} isUnused={!used.has(name)} />
      ))}
    </Box>
  );
}

export function Parameters() {
  const { study, isReadOnly } = useEditedStudy();
  const editor = useStudyEditor();
  const [isOpen, setIsOpen] = useState(true);
  const names = useMemo(() => parameterNames(study), [study]);
  const add = () => {
    setIsOpen(true);
    editor.set(['parameters', freeName(study, 'p')], 1);
  };
  return (
    <Stack
      component="section"
      aria-label="Parameters"
      sx={{ flex: 'none', maxHeight: `max(25%, ${SIX_ROWS}px)`, borderTop: 1, borderColor: 'divider' }}
    >
      <Stack
        direction="row"
        spacing={1}
        sx={{ flex: 'none', alignItems: 'center', height: 30, pl: 1.5, pr: 1 }}
      >
        <ButtonBase
          aria-expanded={isOpen}
          onClick={() => setIsOpen(!isOpen)}
          sx={{ gap: 0.25, py: 0.5, color: 'text.secondary' }}
        >
          {isOpen ? <ChevronDown /> : <ChevronRight />}
          <Typography variant="h3" component="span">
            Parameters{names.length > 0 && ` (${names.length})`}
          </Typography>
        </ButtonBase>
        <Box sx={{ flex: 1, overflow: 'hidden', textOverflow: 'ellipsis', whiteSpace: 'nowrap' }}>
          {names.length === 0 && !isReadOnly && <Hint>Point at any number to give it a slider.</Hint>}
        </Box>
        {!isReadOnly && (
          <Button startIcon={<Plus />} aria-label="Add parameter" onClick={add}>
            Add
          </Button>
        )}
      </Stack>
      {isOpen && <ParameterList names={names} />}
    </Stack>
  );
}
