import { Box } from '@mui/material';
import { Section } from '../controls/Section.tsx';
import { Hint, Note } from '../forms/FormRow.tsx';
import { kindOf, membersIn } from '../forms/places.ts';
import { KindRow } from '../forms/rows.tsx';
import { SchemaForm } from '../forms/SchemaForm.tsx';
import { useField } from '../forms/use-field.ts';
import { helpOf, nameOf } from '../forms/wording.ts';
import { useWorkbenchState } from '../workbench/context.ts';
import { isUpToDate } from '../workbench/state.ts';
import { MethodComparison } from './MethodComparison.tsx';

const METHOD = ['method'];
/** The choices that matter to everybody. Whatever else a method takes is a truncation, or is treated like one. */
const LEADING_KEYS = ['kind', 'propagator', 'tolerance'];
/** What a result calls a setting, where that differs from its key. */
const SETTING_NAMES: Readonly<Record<string, string>> = { kind: 'method' };

/** A field with its help in sight, and what the engine chose for it if it was left to choose. */
function Setting({ name }: { readonly name: string }) {
  const { field, value } = useField([...METHOD, name]);
  const used = useWorkbenchState(({ open }) =>
    open && isUpToDate(open) ? open.shown?.result.settings[SETTING_NAMES[name] ?? name] : undefined,
  );
  const method = useField(METHOD);
  const kinds = method.field?.type === 'kinds' ? method.field : undefined;
  const help = name === 'kind' ? kinds?.words.get(kindOf(kinds, method.value))?.help : helpOf(field);
  const isAutomatic = value === undefined || value === 'auto';
  return (
    <>
      {name === 'kind' && kinds ? (
        <KindRow path={METHOD} label="Theory" form={kinds} />
      ) : (
        <SchemaForm path={METHOD} only={[name]} />
      )}
      <Note>
        {help?.replace(/(^|; )automatic if absent/i, '').replace(/^\.$/, '')}
        {isAutomatic && used !== undefined && (
          <Box component="span" sx={{ display: 'block', color: 'text.primary' }}>
            This result used {nameOf(used)}.
          </Box>
        )}
      </Note>
    </>
  );
}

export function MethodTab() {
  const { field, value } = useField(METHOD);
  const keys = Object.keys(membersIn(field, value) ?? { kind: field });
  const others = keys.filter((key) => !LEADING_KEYS.includes(key));
  return (
    <>
      {LEADING_KEYS.filter((key) => keys.includes(key)).map((key) => (
        <Setting key={key} name={key} />
      ))}
      <MethodComparison />
      <Section title="Truncations and sampling">
        <Hint>
          Left empty, each is refined until the tolerance is met. A value given here overrides that.
        </Hint>
        {others.map((key) => (
          <Setting key={key} name={key} />
        ))}
        <SchemaForm path={METHOD} omit={keys} />
      </Section>
    </>
  );
}
