/** The generated pages of the manual, by their paths from the root. */
import { studySchema } from '../../src-core/study/schema.ts';
import { fieldOf } from '../../src-renderer/forms/field.ts';
import { describeCommands } from './commands.ts';
import { page } from './markdown.ts';
import { FieldReference } from './study.ts';

const GENERATED = '`npm run reference` writes this page from the source.';

export async function referencePages(): Promise<Record<string, string>> {
  const fields = new FieldReference();
  return {
    'docs/reference/study.md': page([
      '# Every field of a study',
      `[The study file](../study-format.md) explains the values and the results. Brackets give the spectroscopic unit; with an [atom](../atoms.md), every experiment is in MHz and µs. ${GENERATED}`,
      ...fields.describe(fieldOf(studySchema), 'study'),
    ]),
    'docs/reference/commands.md': page([
      '# Every command and option',
      `[The command line](../command-line.md) explains their use. ${GENERATED}`,
      ...(await describeCommands()),
    ]),
  };
}
