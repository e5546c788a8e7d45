import { LazyFitPage } from '../fit/LazyPage.tsx';
import { LazyMeasurementPage } from '../measurement/LazyPage.tsx';
import type { KindViews } from '../project/ItemSection.tsx';
import { StudyEntry } from '../project/StudyEntry.tsx';
import { Workspace } from './Workspace.tsx';

/** How each kind of item shows in the window. A kind needs a `Page`, and a `heading` to be listed. */
export const KIND_VIEWS: KindViews = {
  study: {
    heading: 'Studies',
    hint: 'Pick an example, or drop a study file here. Your studies and their runs are kept in this list.',
    Entry: StudyEntry,
    Page: Workspace,
  },
  measurement: {
    heading: 'Measurements',
    hint: 'Drop an instrument’s file here.',
    Page: LazyMeasurementPage,
  },
  fit: { heading: 'Fits', Page: LazyFitPage },
  run: { Page: Workspace },
  attempt: {},
};
