/** Diagonalises away from the window's thread: 1000 sites take a second or two. */
import { InputError } from '../../../src-core/data/input-error.ts';
import { analyse, type Request } from './analysis.ts';

addEventListener('message', ({ data }: MessageEvent<string>) => {
  try {
    const analysis = analyse(JSON.parse(data) as Request);
    postMessage(analysis, { transfer: analysis.excitons ? [analysis.excitons.amplitudes.buffer] : [] });
  } catch (error) {
    const isOfSite = error instanceof InputError && typeof error.path[2] === 'number';
    const subject = isOfSite ? `Site ${Number(error.path[2]) + 1}` : 'The list of sites';
    postMessage({ problem: error instanceof InputError ? `${subject} ${error.problem}` : String(error) });
  }
});
