import type { Failure } from '../../src-main/api/failure.ts';
import { Segments } from '../controls/Choice.tsx';
import { Section } from '../controls/Section.tsx';
import { FormRow } from '../forms/FormRow.tsx';
import { Tick } from '../result/ViewControls.tsx';
import type { EditFit, KeptFit } from './edits.ts';
import { Entry } from './Entry.tsx';

const KINDS = [
  ['local', 'Local'],
  ['multistart', 'Many starts'],
  ['evolution', 'Evolution'],
] as const;

/** The counts that each kind of search has, with what stands for each while it is empty. */
const COUNTS = {
  local: [],
  multistart: [
    ['starts', 'Starts', '16'],
    ['seed', 'Seed', '1'],
  ],
  evolution: [
    ['population', 'Population', 'automatic'],
    ['generations', 'Generations', '100'],
    ['seed', 'Seed', '1'],
  ],
} as const;

interface Props {
  readonly fit: KeptFit;
  readonly edit: EditFit;
  readonly problem?: Failure;
}

export function Search({ fit: { search = {}, profile }, edit, problem }: Props) {
  const { kind = 'local' } = search;
  const [list, faulty] = problem?.place?.path ?? [];
  const faultAt = (key: string) =>
    list === 'search' && faulty === key ? problem?.place?.problem : undefined;
  const help =
    'A local search descends from the starting values. The others look everywhere between the bounds.';
  return (
    <Section title="Search">
      <FormRow label="Kind" help={help} error={faultAt('kind')}>
        <Segments
          label="Search"
          value={kind}
          options={KINDS}
          onChange={(own) => edit((fit) => ({ ...fit, search: { kind: own } }))}
        />
      </FormRow>
      {COUNTS[kind].map(([key, label, absent]) => (
        <FormRow key={key} label={label} error={faultAt(key)}>
          <Entry
            label={label}
            value={search[key]}
            placeholder={absent}
            onChange={(count) => edit((fit) => ({ ...fit, search: { ...search, [key]: count } }))}
          />
        </FormRow>
      ))}
      <FormRow
        label="Errors"
        help="A profile refits the others along each parameter, and so does not assume that the fit is linear."
      >
        <Tick
          label="Also profile intervals"
          checked={Boolean(profile)}
          onChange={(own) => edit((fit) => ({ ...fit, profile: own || undefined }))}
        />
      </FormRow>
    </Section>
  );
}
