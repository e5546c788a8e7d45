import { Box, Button, Stack, Typography } from '@mui/material';
import { FileInput, Keyboard, Shapes } from 'lucide-react';
import { type ChangeEvent, Fragment, memo, useRef, useState } from 'react';
import { Segments } from '../controls/Choice.tsx';
import { PopoverButton } from '../controls/PopoverButton.tsx';
import { useWorkbench } from '../workbench/context.ts';
import { BuildDialog } from './dialogs/BuildDialog.tsx';
import { PdbDialog } from './dialogs/PdbDialog.tsx';
import { PDB_EXTENSIONS, type PdbFile, readPdbFile } from './pdb-file.ts';
import { KEY_HELP } from './scene/keys.ts';
import type { Tool } from './scene/use-view.ts';

const TOOLS = [
  ['view', 'View'],
  ['move', 'Move'],
  ['turn', 'Turn'],
  ['add', 'Add'],
] as const;

function KeyHelp() {
  return (
    <Box component="dl" sx={{ display: 'grid', gridTemplateColumns: '130px 1fr', gap: '6px 12px', m: 0 }}>
      {KEY_HELP.map(([keys, effect]) => (
        <Fragment key={keys}>
          <Typography component="dt" variant="body2" sx={{ fontWeight: 600 }}>
            {keys}
          </Typography>
          <Typography component="dd" variant="body2">
            {effect}
          </Typography>
        </Fragment>
      ))}
    </Box>
  );
}

interface Props {
  readonly tool: Tool;
  readonly isReadOnly: boolean;
  onTool(tool: Tool): void;
}

export const Toolbar = memo(function Toolbar({ tool, isReadOnly, onTool }: Props) {
  const workbench = useWorkbench();
  const chooser = useRef<HTMLInputElement>(null);
  const [isBuilding, setIsBuilding] = useState(false);
  const [pdb, setPdb] = useState<PdbFile>();
  const read = ({ target }: ChangeEvent<HTMLInputElement>) => {
    const file = target.files?.[0];
    target.value = '';
    if (file) readPdbFile(file).then(setPdb, (error: unknown) => workbench.notify(error));
  };
  return (
    <Stack direction="row" sx={{ flex: 'none', alignItems: 'center', gap: 0.25 }}>
      <Segments
        label="Tool"
        value={tool}
        options={isReadOnly ? TOOLS.slice(0, 1) : TOOLS}
        onChange={onTool}
      />
      <PopoverButton label="Mouse and keys in the 3D view" icon={<Keyboard />}>
        {() => <KeyHelp />}
      </PopoverButton>
      <Button
        startIcon={<Shapes />}
        disabled={isReadOnly}
        onClick={() => setIsBuilding(true)}
        sx={{ ml: 'auto' }}
      >
        Build…
      </Button>
      <Button startIcon={<FileInput />} disabled={isReadOnly} onClick={() => chooser.current?.click()}>
        Import PDB…
      </Button>
      <input ref={chooser} hidden type="file" accept={PDB_EXTENSIONS.join()} onChange={read} />
      {isBuilding && <BuildDialog onClose={() => setIsBuilding(false)} />}
      {pdb && <PdbDialog {...pdb} onClose={() => setPdb(undefined)} />}
    </Stack>
  );
});
