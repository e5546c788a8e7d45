import type { Fit } from '../../src-core/fit/schema.ts';
import type { Study } from '../../src-core/study/schema.ts';
import type { Example } from '../gallery/groups.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { baseNameOf, createStudy, importFit } from './creation.ts';

const files = import.meta.glob<string>('../../assets/measurements/*.csv', {
  query: '?raw',
  import: 'default',
});

/** Adds an example's measurements, studies and fit to the project, and starts the fit. */
export async function addExampleFit(workbench: Workbench, { name, source }: Example): Promise<void> {
  const fit: Fit = JSON.parse(source);
  for (const target of fit.targets) {
    const fileName = baseNameOf(target.file!);
    const bytes = new TextEncoder().encode(await files[`../../assets/measurements/${fileName}`]());
    const measurements = [{ name: fileName.replace(/\.csv$/, ''), recipe: '{}' }];
    await workbench.call('measurement.create', { fileName, bytes, measurements });
    target.study = await createStudy(workbench, target.study as Study);
  }
  const { id } = await importFit(workbench, fit, name);
  await workbench.call('fit.start', { id });
}
