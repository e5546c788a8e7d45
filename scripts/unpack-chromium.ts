/** Unpacks npm's Chromium. A program of its own, because the package unpacks only into TMPDIR. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { inflate } from '@sparticuz/chromium';
import { ROOT } from './paths.ts';

const archives = join(ROOT, 'node_modules', '@sparticuz', 'chromium', 'bin');
await Promise.all(readdirSync(archives).map((name) => inflate(join(archives, name))));
