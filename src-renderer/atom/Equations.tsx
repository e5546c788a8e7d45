import { Alert, Box, Button, Stack } from '@mui/material';
import { Download } from 'lucide-react';
import { Fragment, useDeferredValue, useMemo, useState } from 'react';
import { InputError } from '../../src-core/data/input-error.ts';
import { equationsAsLatex } from '../../src-core/formats/latex.ts';
import { type EquationSheet, equationSheetOf } from '../../src-core/study/equations.ts';
import type { Study } from '../../src-core/study/schema.ts';
import type { Glyph } from '../../src-core/systems/atom/symbols.ts';
import { Segments } from '../controls/Choice.tsx';
import { download } from '../controls/download.ts';
import { Hint } from '../forms/FormRow.tsx';
import { useOpenName } from '../workbench/context.ts';

const FORMS = [
  ['inTime', 'In time'],
  ['byHarmonic', 'By harmonic'],
] as const;

type Form = (typeof FORMS)[number][0];

const STYLE = {
  fontFamily: '"STIX Two Text", Cambria, "Times New Roman", serif',
  fontSize: 15,
  lineHeight: 1.75,
  '& > div': { pl: 3, textIndent: -24, pb: 0.25 },
  '& .term, & .scripts': { display: 'inline-block', textIndent: 0, whiteSpace: 'pre-wrap' },
  '& .scripts': {
    fontSize: 10,
    lineHeight: 0.95,
    verticalAlign: '-3px',
    pr: '1px',
    '& > span': { display: 'block' },
  },
};

/** Letters are italic, and digits and signs upright. */
function Glyphs({ glyphs }: { readonly glyphs: readonly Glyph[] }) {
  return glyphs.map(({ text, below, above }, index) => (
    <Fragment key={index}>
      {text.split(/([a-zA-Zα-ω]+)/).map((run, at) => (at % 2 === 1 ? <i key={at}>{run}</i> : run))}
      {below && (
        <span className="scripts">
          <span>{above ?? ' '}</span>
          <span>{below}</span>
        </span>
      )}
    </Fragment>
  ));
}

function sheetOrFault(study: Study): EquationSheet | InputError {
  try {
    return equationSheetOf(study);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

export function Equations({ study: latest }: { readonly study: Study }) {
  const study = useDeferredValue(latest);
  const sheet = useMemo(() => sheetOrFault(study), [study]);
  const [chosen, choose] = useState<Form>('inTime');
  const name = useOpenName();
  if (sheet instanceof InputError)
    return <Alert severity="info">No equations to show. {sheet.message}</Alert>;
  const isPeriodic = sheet.byHarmonic.length > 0;
  const save = () => download(`${name}.tex`, 'application/x-tex', [equationsAsLatex(study)]);
  const states = sheet.stateNames.flatMap((state, index) =>
    state === `${index + 1}` ? [] : `${index + 1} is ${state}`,
  );
  return (
    <>
      <Stack direction="row" sx={{ alignItems: 'center' }}>
        {isPeriodic && (
          <Segments<Form> label="Form of the equations" value={chosen} options={FORMS} onChange={choose} />
        )}
        <Button startIcon={<Download />} onClick={save} sx={{ ml: 'auto' }}>
          Export LaTeX
        </Button>
      </Stack>
      <Box role="group" aria-label="Bloch equations" sx={STYLE}>
        {sheet[isPeriodic ? chosen : 'inTime'].map(({ left, terms }, row) => (
          <div key={row}>
            <Glyphs glyphs={left} /> ={' '}
            {terms.map((term, index) => (
              <span key={index} className="term">
                <Glyphs glyphs={term} />
              </span>
            ))}
          </div>
        ))}
      </Box>
      <Box sx={{ lineHeight: 1.25, mt: 0.5 }}>
        <Hint>
          {sheet.notes.join(' ')} {states.length > 0 && `State ${states.join('; ')}.`}
        </Hint>
      </Box>
    </>
  );
}
