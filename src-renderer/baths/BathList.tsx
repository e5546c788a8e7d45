import { Alert, Box, Button, Stack } from '@mui/material';
import { FileUp, Plus } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { bathFromFile } from '../../src-core/formats/bath-table.ts';
import { checkFileSize } from '../../src-core/formats/read/contents.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { toFailure } from '../../src-main/api/failure.ts';
import { ActionMenu } from '../controls/ActionMenu.tsx';
import type { Option } from '../forms/field.ts';
import { FieldError } from '../forms/FormRow.tsx';
import { memberOf, valueAt, withValue } from '../forms/places.ts';
import { unitsIn } from '../forms/readings.ts';
import { SchemaForm } from '../forms/SchemaForm.tsx';
import { Starter } from '../forms/starters.ts';
import { useField } from '../forms/use-field.ts';
import { pickFiles } from '../project/pick-files.ts';
import { useStudyEditor } from '../study/editing.ts';
import { BathCard, BATHS } from './BathCard.tsx';
import { DephasingNote } from './DephasingNote.tsx';

const TEMPERATURE = ['system', 'temperature'];
const ROOM_TEMPERATURE = 295;

/** Those of a pigment in a protein, in spectroscopic units. */
const USUAL_VALUES: Readonly<Record<Option, object>> = {
  drude: { reorganization: 35, correlationTime: 50 },
  'shifted-drude': { reorganization: 35, correlationTime: 100, frequency: 200 },
  brownian: { frequency: 200, damping: 30, huangRhys: 0.1 },
  ohmic: { reorganization: 35, cutoff: 100 },
  'log-normal': { frequency: 40, width: 0.7, huangRhys: 0.4 },
  exponentials: { terms: [{ g: { re: 14000, im: -3700 }, w: 106 }] },
};

/** A system that never named its temperature is at 0 K, which nobody who adds a first bath means. */
function withBath(study: Study, bath: object): Study {
  const before = valueAt(study, BATHS);
  const baths: unknown[] = Array.isArray(before) ? before : [];
  const isUnset = baths.length === 0 && valueAt(study, TEMPERATURE) === undefined;
  const warmed =
    isUnset && unitsIn(study).name !== 'natural' ? withValue(study, TEMPERATURE, ROOM_TEMPERATURE) : study;
  const placement =
    memberOf(study.system, 'kind') === 'levels'
      ? { operator: '|2><2|' }
      : memberOf(study.system, 'kind') === 'spins'
        ? { operator: 'Z1' }
        : {};
  return withValue(warmed, BATHS, [...baths, { ...bath, ...placement }]);
}

interface Report {
  readonly severity: 'info' | 'error';
  readonly text: string;
}

/** The temperature, and a card for each of the system's baths. */
export function BathList() {
  const { study, field, value, ownError, isReadOnly } = useField(BATHS);
  const editor = useStudyEditor();
  const [report, setReport] = useState<Report>();
  const count = Array.isArray(value) ? value.length : 0;
  const list = useRef<HTMLDivElement>(null);
  const known = useRef(count);
  useEffect(() => {
    if (count > Math.max(1, known.current))
      list.current?.lastElementChild?.scrollIntoView({ block: 'nearest' });
    known.current = count;
  }, [count]);
  if (field?.type !== 'list' || field.item.type !== 'kinds') return null;

  const form = field.item;
  const add = (bath: object) => editor.update((before) => withBath(before, bath));
  const actions = [...form.kinds.keys()].map((kind) => ({
    label: form.words.get(kind)?.title ?? String(kind),
    perform: () => {
      const usual = unitsIn(study).name === 'natural' ? {} : USUAL_VALUES[kind];
      add({ kind, ...new Starter(study, BATHS).ofKind(form, kind), ...usual });
    },
  }));
  const load = async ([file]: File[]) => {
    try {
      checkFileSize(file.size);
      const { bath, notes } = await bathFromFile(new Uint8Array(await file.arrayBuffer()), file.name);
      add(bath);
      setReport({
        severity: 'info',
        text: [`Read ${bath.values.length} points from ${file.name}.`, ...notes].join(' '),
      });
    } catch (error) {
      setReport({ severity: 'error', text: `${file.name}: ${toFailure(error).message}` });
    }
  };
  return (
    <Box>
      <Box sx={{ position: 'sticky', top: 0, zIndex: 1, bgcolor: 'background.paper', pb: 0.5 }}>
        <Stack direction="row" sx={{ alignItems: 'flex-start', flexWrap: 'wrap', columnGap: 0.5 }}>
          <Box sx={{ flex: '1 0 270px' }}>
            <SchemaForm path={['system']} only={['temperature']} />
          </Box>
          <ActionMenu actions={actions}>
            {(open) => (
              <Button startIcon={<Plus />} disabled={isReadOnly} onClick={open}>
                Add bath
              </Button>
            )}
          </ActionMenu>
          <Button
            startIcon={<FileUp />}
            disabled={isReadOnly}
            onClick={() => pickFiles([], load, { multiple: false })}
          >
            Load table…
          </Button>
        </Stack>
        {report && (
          <Alert severity={report.severity} onClose={() => setReport(undefined)}>
            {report.text}
          </Alert>
        )}
      </Box>
      <FieldError error={ownError} />
      {count > 0 && <DephasingNote />}
      <Box ref={list} sx={{ '& > *': { scrollMarginTop: 90 } }}>
        {Array.from({ length: count }, (_, index) => (
          <BathCard key={index} index={index} />
        ))}
      </Box>
    </Box>
  );
}
