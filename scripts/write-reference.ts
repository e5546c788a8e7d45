/** `npm run reference`: renews the generated pages of the manual. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './paths.ts';
import { referencePages } from './reference/pages.ts';

for (const [path, text] of Object.entries(await referencePages())) writeFileSync(join(ROOT, path), text);
