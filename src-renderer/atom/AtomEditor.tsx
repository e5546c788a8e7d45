import { Box, Button, Stack, ToggleButton, Typography } from '@mui/material';
import { MoveUp, Plus, Trash2, Waves } from 'lucide-react';
import { type KeyboardEvent, useState } from 'react';
import type { Path } from '../../src-core/data/input-error.ts';
import { Dropdown, Segments } from '../controls/Choice.tsx';
import { IconAction } from '../controls/IconAction.tsx';
import { FieldError, Hint } from '../forms/FormRow.tsx';
import { ItemForm, SchemaForm } from '../forms/SchemaForm.tsx';
import { useField } from '../forms/use-field.ts';
import { useEditedStudy, useStudyEditor } from '../study/editing.ts';
import { Equations } from './Equations.tsx';
import { LevelScheme } from './LevelScheme.tsx';
import {
  givenName,
  hasOperators,
  type Item,
  itemsOf,
  type ListName,
  withDecay,
  withField,
  withLevel,
  withoutItem,
} from './scheme.ts';

const PANES = [
  ['levels', 'Levels'],
  ['fields', 'Fields'],
  ['decays', 'Decays'],
  ['rest', 'Vapour and more'],
  ['equations', 'Equations'],
] as const;
const NOUNS = { levels: 'Level', fields: 'Field', decays: 'Decay' };
const LISTS = Object.keys(NOUNS);
const PROMPTS = {
  fields: ['Click the lower level', 'Click the upper level'],
  decays: ['Click the level that decays', 'Click the level that it decays to'],
};

type Pane = (typeof PANES)[number][0];

interface View {
  readonly pane: Pane;
  readonly index: number;
}

/** An arrow in the making. */
interface Drawing {
  readonly list: keyof typeof PROMPTS;
  readonly from?: number;
}

const isList = (key: unknown): key is ListName => LISTS.includes(String(key));

function viewOf([, key, index]: Path): View {
  return { pane: isList(key) ? key : 'rest', index: typeof index === 'number' ? index : 0 };
}

function ItemPane({ item, onSelect }: { readonly item: Item; onSelect(index: number): void }) {
  const { study, isReadOnly } = useEditedStudy();
  const editor = useStudyEditor();
  const { list, index } = item;
  const { ownError } = useField(['system', list]);
  const [items, noun] = [itemsOf(study, list), NOUNS[list]];
  if (items.length === 0)
    return <Hint>There is none yet. Press {noun} above the scheme, and click two levels.</Hint>;
  const options = items.map(
    (_, at) =>
      [at, [`${noun} ${at + 1}`, givenName(study, { list, index: at })].filter(Boolean).join(': ')] as const,
  );
  const isNeeded = list === 'levels' && items.length === 1;
  const wouldRenumber = list === 'levels' && index < items.length - 1 && hasOperators(study);
  return (
    <Box role="group" aria-label={`Settings of ${noun.toLowerCase()} ${index + 1}`}>
      <Stack direction="row" sx={{ alignItems: 'center', justifyContent: 'space-between', mb: 0.5 }}>
        <Dropdown label={noun} value={index} options={options} onChange={onSelect} />
        {wouldRenumber && <Hint>Not removable while operators number the levels</Hint>}
        {!isReadOnly && !isNeeded && !wouldRenumber && (
          <IconAction
            label={`Remove ${noun.toLowerCase()} ${index + 1}`}
            onClick={() => editor.update((before) => withoutItem(before, item))}
          >
            <Trash2 />
          </IconAction>
        )}
      </Stack>
      <FieldError error={ownError} />
      <ItemForm key={index} path={['system', list, index]} label={noun} />
    </Box>
  );
}

/** A level scheme to click and draw in, above the settings of whatever is picked. */
export function AtomEditor() {
  const { study, problem, isReadOnly } = useEditedStudy();
  const editor = useStudyEditor();
  const [view, setView] = useState<View>({ pane: 'fields', index: 0 });
  const [drawing, setDrawing] = useState<Drawing>();
  const { pane } = view;
  const item = isList(pane)
    ? { list: pane, index: Math.max(0, Math.min(view.index, itemsOf(study, pane).length - 1)) }
    : undefined;
  const fault = problem?.place?.path[0] === 'system' ? viewOf(problem.place.path) : undefined;
  const isFaultHidden = fault && (fault.pane !== pane || (item && item.index !== fault.index));

  const add = (list: ListName, edit: Parameters<typeof editor.update>[0]) => {
    editor.update(edit);
    setView({ pane: list, index: itemsOf(study, list).length });
    setDrawing(undefined);
  };
  const pick = ({ list, index }: Item) => {
    if (!drawing) return setView({ pane: list, index });
    if (list !== 'levels') return;
    const { from } = drawing;
    if (from === undefined || from === index)
      return setDrawing({ ...drawing, from: from === index ? undefined : index });
    add(drawing.list, (before) => (drawing.list === 'fields' ? withField : withDecay)(before, from, index));
  };
  const cancelOnEscape = ({ key }: KeyboardEvent) => key === 'Escape' && setDrawing(undefined);
  const origin = drawing?.from === undefined ? undefined : ({ list: 'levels', index: drawing.from } as const);
  const toolOf = (list: Drawing['list']) => ({
    value: list,
    selected: drawing?.list === list,
    disabled: isReadOnly || itemsOf(study, 'levels').length < 2,
    'aria-label': `Draw a ${NOUNS[list].toLowerCase()}`,
    onChange: () => setDrawing(drawing?.list === list ? undefined : { list }),
    sx: { gap: 0.5, height: 26 },
  });
  return (
    <Stack
      onKeyDown={cancelOnEscape}
      sx={{ height: 'calc(100% + 14px)', minHeight: 370, mt: '-4px', mb: '-10px', gap: 0.75 }}
    >
      <Stack direction="row" sx={{ flex: 'none', alignItems: 'center', gap: 0.75 }}>
        <Button
          startIcon={<Plus />}
          aria-label="Add level"
          disabled={isReadOnly}
          onClick={() => add('levels', withLevel)}
        >
          Level
        </Button>
        <ToggleButton {...toolOf('fields')}>
          <MoveUp /> Field
        </ToggleButton>
        <ToggleButton {...toolOf('decays')}>
          <Waves /> Decay
        </ToggleButton>
        <Typography
          role="status"
          variant="caption"
          color={drawing ? 'primary' : 'textSecondary'}
          noWrap
          sx={{ ml: 'auto' }}
        >
          {drawing ? PROMPTS[drawing.list][origin ? 1 : 0] : 'Click a level or an arrow to edit it'}
        </Typography>
      </Stack>
      <Box sx={{ flex: '0 0 clamp(140px, 36%, 320px)', minHeight: 0 }}>
        <LevelScheme study={study} selected={drawing ? origin : item} onPick={pick} />
      </Box>
      <Box
        sx={{
          flex: 'none',
          '& [role=group]': { display: 'flex' },
          '& button': { flex: 'auto', px: 0.5, height: 26 },
        }}
      >
        <Segments<Pane>
          label="Part of the atom"
          value={pane}
          options={PANES}
          onChange={(chosen) => setView({ pane: chosen, index: 0 })}
        />
      </Box>
      {isFaultHidden && (
        <Stack direction="row" sx={{ flex: 'none', alignItems: 'center' }}>
          <FieldError error="There is a fault in another part of the atom." />
          <Button onClick={() => setView(fault)}>Go there</Button>
        </Stack>
      )}
      <Box key={pane} sx={{ flex: 1, minHeight: 80, overflowY: 'auto', overflowX: 'hidden', pb: 1 }}>
        {item && <ItemPane item={item} onSelect={(index) => setView({ pane, index })} />}
        {pane === 'rest' && <SchemaForm path={['system']} omit={LISTS} />}
        {pane === 'equations' && <Equations study={study} />}
      </Box>
    </Stack>
  );
}
