import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A new folder that is removed after the test. Its name has a space and a non-ASCII letter, as users' do. */
export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'Müller 77 K-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}
