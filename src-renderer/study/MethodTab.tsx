import { Box } from '@mui/material';
import { titleOfMethod } from '../../src-core/study/variants.ts';
import { Section } from '../controls/Section.tsx';
import type { Field } from '../forms/field.ts';
import { Hint, Note } from '../forms/FormRow.tsx';
import { kindOf, membersIn } from '../forms/places.ts';
import { KindRow } from '../forms/rows.tsx';
import { isSection, SchemaForm } from '../forms/SchemaForm.tsx';
import { useField } from '../forms/use-field.ts';
import { helpOf, nameOf } from '../forms/wording.ts';
import { useWorkbenchState } from '../workbench/context.ts';
import { isUpToDate } from '../workbench/state.ts';
import { MethodComparison } from './MethodComparison.tsx';

const METHOD = ['method'];
/** The choices that matter to everybody. */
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
    <Box sx={{ mb: 0.5 }}>
      {name === 'kind' && kinds ? (
        <KindRow path={METHOD} label="Theory" form={kinds} />
      ) : (
        <SchemaForm path={METHOD} only={[name]} />
      )}
      <Note>
        {help?.replace(/(^|; )automatic if absent/i, '').replace(/^\.$/, '')}
        {isAutomatic && used !== undefined && (
          <Box component="span" sx={{ display: 'block', color: 'text.primary' }}>
            This result used {name === 'kind' ? titleOfMethod(used) : nameOf(used)}.
          </Box>
        )}
      </Note>
    </Box>
  );
}

export function MethodTab() {
  const { field, value } = useField(METHOD);
  const members: Readonly<Record<string, Field | undefined>> = membersIn(field, value) ?? { kind: field };
  const keys = Object.keys(members);
  const sections = keys.filter((key) => key !== 'kind' && isSection(members[key]));
  const others = keys.filter(
    (key) => !LEADING_KEYS.includes(key) && !sections.includes(key) && !members[key]?.isAdvanced,
  );
  const leading = LEADING_KEYS.filter((key) => keys.includes(key));
  return (
    <>
      {leading.map((key) => (
        <Setting key={key} name={key} />
      ))}
      <MethodComparison />
      <Section title="Settings of the theory">
        <Box sx={{ mb: 0.5 }}>
          <Hint>Those left automatic are refined until the tolerance is met.</Hint>
        </Box>
        {others.map((key) => (
          <Setting key={key} name={key} />
        ))}
        <SchemaForm path={METHOD} omit={[...leading, ...others, ...sections]} />
      </Section>
      <SchemaForm path={METHOD} only={sections} />
    </>
  );
}
