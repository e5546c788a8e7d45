import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fixture } from '../formats/read/support.ts';
import { temporaryFolder } from './support/folders.ts';
import { openService } from './support/service.ts';

test('a measurement’s steps are undone, and its bytes reach even a copy without results', async () => {
  const { call } = openService();
  const bytes = new Uint8Array(fixture('shimadzu.spc'));
  const measurements = [{ name: 'Dye', recipe: '{}' }];
  const [{ id }] = await call('measurement.create', { fileName: 'dye.spc', bytes, measurements });
  const recipe = '{"steps":[{"kind":"wavenumber"}]}';
  await call('measurement.save', { id, recipe });
  await call('measurement.save', { id, recipe: '{"steps":[]}' });
  await call('history.undo', null);

  const target = { path: join(temporaryFolder(), 'copy'), withResults: false, mayReplace: false };
  const colleague = openService((await call('project.share', target)).path);
  const [shared] = (await colleague.call('project.overview', null)).measurements;
  expect(shared).toMatchObject({ name: 'Dye', fileName: 'dye.spc', recipe });
  expect(await colleague.call('measurement.file', { id: shared.id })).toEqual(bytes);
});
