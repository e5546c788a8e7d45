import type { Reading } from '../../src-core/formats/read/contents.ts';
import type { Layout, ReadOptions } from '../../src-core/formats/read/options.ts';
import { Dropdown } from '../controls/Choice.tsx';
import { Fold } from '../controls/Section.tsx';
import { FormRow } from '../forms/FormRow.tsx';
import { NumberEntry } from '../result/NumberEntry.tsx';

export type Options = readonly (readonly [string, string])[];

export interface ReadingProps {
  readonly options: ReadOptions;
  /** Absent while the file cannot be read. */
  readonly reading?: Reading;
  onChange(options: ReadOptions): void;
}

/** Stands in a list for no unit, or for no choice. */
export const NONE = 'none';

const LAYOUT_NAMES: Readonly<Record<Layout, string>> = {
  columns: 'Columns on one axis',
  pairs: 'Pairs of axis and values',
  rows: 'Rows on one axis',
  matrix: 'Matrix with two axes',
  points: 'One row for each point',
  values: 'Matrix without axes',
};

/** The options that say how the file is taken apart, after which the choices among its datasets start afresh. */
const PARSING = {
  layout: { label: 'Layout', options: Object.entries(LAYOUT_NAMES) },
  separator: {
    label: 'Separator',
    options: Object.entries({
      tab: 'Tab',
      semicolon: 'Semicolon',
      comma: 'Comma',
      bar: 'Vertical bar',
      space: 'Blanks',
    }),
  },
  decimal: { label: 'Decimal mark', options: Object.entries({ point: 'Point: 1.5', comma: 'Comma: 1,5' }) },
  encoding: {
    label: 'Encoding',
    options: ['utf-8', 'windows-1252', 'windows-1250', 'windows-1251', 'shift_jis', 'gbk', 'utf-16le'].map(
      (name) => [name, name] as const,
    ),
  },
};

function DetailRows({ options, reading, onChange }: ReadingProps) {
  const guessOf = (option: string) => reading?.guesses.find((guess) => guess.option === option)?.value;
  const keys = (Object.keys(PARSING) as (keyof typeof PARSING)[]).filter(
    (key) => !reading || options[key] || guessOf(key),
  );
  const parsing = {
    layout: options.layout,
    separator: options.separator,
    decimal: options.decimal,
    encoding: options.encoding,
  };
  const others: Options = (reading?.names ?? [])
    .filter((name) => name !== reading?.main)
    .map((name) => [name, name]);
  return (
    <>
      {keys.map((key) => {
        const { label, options: own } = PARSING[key];
        const guessed = own.find(([value]) => value === guessOf(key))?.[1];
        return (
          <FormRow key={key} label={label}>
            <Dropdown
              label={label}
              value={options[key] ?? NONE}
              options={[[NONE, guessed ? `${guessed} (guessed)` : 'Automatic'], ...own]}
              onChange={(value) => onChange({ ...parsing, [key]: value === NONE ? undefined : value })}
            />
          </FormRow>
        );
      })}
      {(options.axisColumn || (options.layout ?? guessOf('layout')) === 'columns') && (
        <FormRow label="Axis column">
          <NumberEntry
            label="Axis column"
            prefix=""
            placeholder="auto"
            value={options.axisColumn}
            onChange={(column) =>
              onChange({ ...parsing, axisColumn: column && Math.max(1, Math.round(column)) })
            }
          />
        </FormRow>
      )}
      {others.length > 0 &&
        Object.entries({ errors: 'Errors', imaginary: 'Imaginary part' }).map(([key, label]) => (
          <FormRow key={key} label={label}>
            <Dropdown
              label={label}
              value={options[key as 'errors' | 'imaginary'] ?? NONE}
              options={[[NONE, 'No other data'], ...others]}
              onChange={(name) => onChange({ ...options, [key]: name === NONE ? undefined : name })}
            />
          </FormRow>
        ))}
    </>
  );
}

/** How the file is taken apart. It opens by itself when the file cannot be read. */
export function LayoutFold({ options, reading, onChange }: ReadingProps) {
  const hasDetails =
    !reading ||
    reading.names.length > 1 ||
    reading.guesses.some(({ option }) => option in PARSING) ||
    Object.keys(PARSING).some((key) => key in options);
  if (!hasDetails) return null;
  return (
    <Fold title="Layout of the file" needsAttention={!reading}>
      <DetailRows options={options} reading={reading} onChange={onChange} />
    </Fold>
  );
}
