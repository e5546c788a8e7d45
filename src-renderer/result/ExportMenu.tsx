import { Button, ListSubheader, Menu, MenuItem } from '@mui/material';
import { Check, Download } from 'lucide-react';
import { type MouseEvent, useState } from 'react';
import { create } from 'zustand';
import type { Exportable } from '../../src-core/data/result.ts';
import type { Figure } from '../../src-core/formats/plot/figure.ts';
import { RESULT_FORMATS } from '../../src-core/formats/result-formats.ts';
import { DEFAULT_WIDTH_MM, FIGURE_WIDTHS_MM } from '../../src-core/formats/svg.ts';
import { download } from '../controls/download.ts';
import { IconAction } from '../controls/IconAction.tsx';
import { useOpenName, useWorkbench } from '../workbench/context.ts';
import { NUMBER_FORMATS, PICTURE_FORMATS, type PlotFormat } from './export-files.ts';

const WIDTH_NAMES = ['One column', 'One and a half columns', 'Two columns'];
const HEADING_STYLE = { typography: 'h3', pt: 1, pb: 0.5, bgcolor: 'transparent' };

/** All figures of one paper have the same few widths, so the choice outlives the menu. */
const useFigureWidth = create<number>(() => DEFAULT_WIDTH_MM);

interface Props {
  readonly result: Exportable;
  /** What the files are named after, if not the open study. */
  readonly name?: string;
  readonly figure: Figure;
  /** Whether all datasets are there, and can be saved. */
  readonly isWhole?: boolean;
  /** Of a plot beside the main one. Its menu is a small button. */
  readonly title?: string;
}

function OpenMenu({
  result,
  name,
  figure,
  isWhole,
  title,
  anchor,
  onClose,
}: Props & { readonly anchor: HTMLElement; onClose(): void }) {
  const workbench = useWorkbench();
  const openName = useOpenName();
  const widthMm = useFigureWidth();
  const item = (
    label: string,
    what: string,
    { extension, mediaType, encode }: Omit<PlotFormat, 'suffix'>,
  ) => {
    const save = async () =>
      download(`${name ?? openName} ${what}${extension}`, mediaType, await encode(figure, result, widthMm));
    const choose = () => {
      onClose();
      save().catch((error: unknown) => workbench.notify(error));
    };
    return (
      <MenuItem key={label} onClick={choose}>
        {label}
      </MenuItem>
    );
  };
  const subject = (title ?? figure.label).toLowerCase();
  const wholeFormats = isWhole ? RESULT_FORMATS.filter(({ extension }) => extension !== '.svg') : [];
  return (
    <Menu anchorEl={anchor} open onClose={onClose} transitionDuration={0}>
      {PICTURE_FORMATS.map((format) => item(`Figure ${format.suffix}`, subject, format))}
      {NUMBER_FORMATS.map((format) => item(`Plotted data ${format.suffix}`, subject, format))}
      {isWhole && <ListSubheader sx={HEADING_STYLE}>All datasets</ListSubheader>}
      {wholeFormats.map((format) =>
        item(format.label, 'result', { ...format, encode: () => format.encode(result) }),
      )}
      <ListSubheader sx={HEADING_STYLE}>Figure width</ListSubheader>
      {FIGURE_WIDTHS_MM.map((width, index) => (
        <MenuItem
          key={width}
          role="menuitemradio"
          aria-checked={width === widthMm}
          onClick={() => useFigureWidth.setState(width, true)}
          sx={{ gap: 2, justifyContent: 'space-between' }}
        >
          {WIDTH_NAMES[index]}, {width} mm
          <Check visibility={width === widthMm ? 'visible' : 'hidden'} />
        </MenuItem>
      ))}
    </Menu>
  );
}

export function ExportMenu(props: Props) {
  const [anchor, setAnchor] = useState<HTMLElement>();
  const open = (event: MouseEvent<HTMLElement>) => setAnchor(event.currentTarget);
  return (
    <>
      {props.title ? (
        <IconAction label={`Save ${props.title.toLowerCase()}`} onClick={open}>
          <Download />
        </IconAction>
      ) : (
        <Button startIcon={<Download />} onClick={open} sx={{ ml: 'auto', px: 1 }}>
          Export
        </Button>
      )}
      {anchor && <OpenMenu {...props} anchor={anchor} onClose={() => setAnchor(undefined)} />}
    </>
  );
}
