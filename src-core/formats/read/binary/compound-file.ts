/** Microsoft's compound files: a small file system of streams. Source: the specification [MS-CFB]. */
import { refuseCutOff } from '../contents.ts';
import { Cursor } from './cursor.ts';

const LAST_SECTOR = 0xfffffffa;
const ENTRY_BYTES = 128;
const MINI_SECTOR_BYTES = 64;
const [STORAGE, STREAM] = [1, 2];
const DEEPEST_PATH = 2000;

/** The sectors that `table` links from `first` on, joined. */
function chain(first: number, table: Float64Array, sectorAt: (index: number) => Uint8Array): Uint8Array {
  const visited = new Set<number>();
  for (let sector = first; sector <= LAST_SECTOR; sector = table[sector]) {
    if (visited.has(sector) || sector >= table.length) refuseCutOff('its chain of sectors is broken');
    visited.add(sector);
  }
  return joined([...visited].map(sectorAt));
}

function joined(sectors: readonly Uint8Array[]): Uint8Array {
  const size = sectors[0]?.length ?? 0;
  const bytes = new Uint8Array(sectors.length * size);
  sectors.forEach((sector, index) => bytes.set(sector, index * size));
  return bytes;
}

function linksIn(bytes: Uint8Array): Float64Array {
  return new Cursor(bytes).numbers('u4', bytes.length >> 2);
}

/** The streams by path, each read when it is called for. */
export function openCompoundFile(bytes: Uint8Array): Map<string, () => Uint8Array> {
  const file = new Cursor(bytes);
  const size = file.at(30).number('u2') === 12 ? 4096 : 512;
  const [tableSectors, directoryStart, , cutoff, miniTableStart, , listStart] = file.at(44).numbers('u4', 7);
  const sectorAt = (index: number) => file.at((index + 1) * size).take(size);
  if (tableSectors * size > bytes.length) refuseCutOff('its table of sectors is larger than the file');

  const list = [...file.at(76).numbers('u4', 109)];
  for (let next = listStart; next <= LAST_SECTOR && list.length < tableSectors; next = list.pop()!)
    list.push(...linksIn(sectorAt(next)));
  const table = linksIn(joined(list.slice(0, tableSectors).map(sectorAt)));
  const directory = new Cursor(chain(directoryStart, table, sectorAt));
  const entryAt = (index: number) => {
    const name = directory.at(index * ENTRY_BYTES).text(64, 'utf-16le');
    const type = directory.at(index * ENTRY_BYTES + 66).number('u1');
    const [left, right, child] = directory.at(index * ENTRY_BYTES + 68).numbers('u4', 3);
    const [start, length] = directory.at(index * ENTRY_BYTES + 116).numbers('u4', 2);
    return { name, type, left, right, child, start, length };
  };

  const root = entryAt(0);
  const miniTable = linksIn(chain(miniTableStart, table, sectorAt));
  const miniStream = new Cursor(chain(root.start, table, sectorAt));
  const miniSectorAt = (index: number) => miniStream.at(index * MINI_SECTOR_BYTES).take(MINI_SECTOR_BYTES);
  const contentOf = (start: number, length: number) =>
    new Cursor(length < cutoff ? chain(start, miniTable, miniSectorAt) : chain(start, table, sectorAt)).take(
      length,
    );

  const streams = new Map<string, () => Uint8Array>();
  const pending = new Map([[root.child, '']]);
  for (const [index, folder] of pending) {
    if (index > LAST_SECTOR || folder.length > DEEPEST_PATH) continue;
    const { name, type, left, right, child, start, length } = entryAt(index);
    if (type === STREAM) streams.set(folder + name, () => contentOf(start, length));
    for (const sibling of [left, right]) if (!pending.has(sibling)) pending.set(sibling, folder);
    if (type === STORAGE && !pending.has(child)) pending.set(child, `${folder}${name}/`);
  }
  return streams;
}
