import { Button } from '@mui/material';
import { Download } from 'lucide-react';
import type { Result } from '../../src-core/data/result.ts';
import type { Figure } from '../../src-core/formats/plot/figure.ts';
import { RESULT_FORMATS, type ResultFormat } from '../../src-core/formats/result-formats.ts';
import { ActionMenu } from '../controls/ActionMenu.tsx';
import { download } from '../controls/download.ts';
import { useOpenName, useWorkbench } from '../workbench/context.ts';

interface Props {
  readonly result: Result;
  readonly figure: Figure;
}

export function ExportMenu({ result, figure }: Props) {
  const workbench = useWorkbench();
  const name = useOpenName();
  const save = ({ extension, mediaType, encode }: ResultFormat) => {
    try {
      download(`${name} result${extension}`, mediaType, encode(result, figure));
    } catch (error) {
      workbench.notify(error);
    }
  };
  return (
    <ActionMenu
      actions={RESULT_FORMATS.map((format) => ({ label: format.label, perform: () => save(format) }))}
    >
      {(open) => (
        <Button startIcon={<Download />} onClick={open} sx={{ ml: 'auto', px: 1 }}>
          Export
        </Button>
      )}
    </ActionMenu>
  );
}
