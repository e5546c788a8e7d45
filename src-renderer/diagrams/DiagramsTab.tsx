import { Alert } from '@mui/material';
import { InputError } from '../../src-core/data/input-error.ts';
import { placeAt } from '../forms/places.ts';
import type { TabProps } from '../study/editing.ts';
import { CHOICE_PATH, useCatalogue } from './catalogue.ts';
import { DiagramChooser } from './DiagramChooser.tsx';

const ignore = () => undefined;

export function DiagramsTab({ study, isReadOnly }: TabProps) {
  const catalogue = useCatalogue(study);
  if (catalogue instanceof InputError)
    return <Alert severity="info">The diagrams show once the study is mended. {catalogue.message}</Alert>;
  if (catalogue.signals.length === 0)
    return <Alert severity="info">No light acts in this experiment, so it has no diagrams.</Alert>;
  const canChoose = placeAt(study, CHOICE_PATH).field !== undefined;
  return <DiagramChooser catalogue={catalogue} canEdit={canChoose && !isReadOnly} onOpen={ignore} />;
}
