import { once } from 'node:events';

/** Writes to standard output no faster than its reader takes it. */
export async function print(pieces: Iterable<string>): Promise<void> {
  for (const piece of pieces) {
    if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
  }
}

/** Text from someone else's file must not steer the terminal. */
export function plain(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, '\uFFFD');
}
