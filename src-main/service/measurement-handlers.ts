import { checkFileSize } from '../../src-core/formats/read/contents.ts';
import { Refusal } from '../api/failure.ts';
import { LARGEST_TRANSFER_BYTES } from '../api/records.ts';
import type { Handlers } from './context.ts';

/** The role of a measurement's original bytes. */
const FILE_ROLE = 'file';

/** The service only keeps measurements. The window reads and prepares them, in a worker of its own. */
export const measurementHandlers: Handlers<'measurement'> = {
  'measurement.create'({ project, announceChange }, { fileName, bytes, measurements }) {
    checkFileSize(bytes.length);
    if (bytes.length * measurements.length > LARGEST_TRANSFER_BYTES)
      throw new Refusal(
        'invalid-input',
        'Each measurement keeps the whole file, which is too large for so many. Import fewer.',
      );
    const items = project.history.add(() =>
      measurements.map(({ name, recipe }) => {
        const item = project.items.insert('measurement', { name, fileName, recipe });
        project.attachments.writeBytes(item, FILE_ROLE, bytes);
        return item;
      }),
    );
    announceChange();
    return items;
  },

  'measurement.file': ({ project }, { id }) =>
    project.attachments.readBytes({ kind: 'measurement', id }, FILE_ROLE),

  'measurement.save'({ project, announceChange }, { id, recipe }) {
    project.history.edit({ kind: 'measurement', id }, { recipe }, { verb: 'preparing' });
    announceChange();
    return null;
  },
};
