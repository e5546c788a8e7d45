import {
  chmodSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { pack } from '../../src-core/formats/packed.ts';
import { Refusal } from '../../src-main/api/failure.ts';
import { RESULT_ROLE } from '../../src-main/project/attachments.ts';
import { saveCopy } from '../../src-main/project/copy.ts';
import { Project, withProject } from '../../src-main/project/project.ts';
import { expectRefusal, rephase } from './support/command.ts';
import { temporaryFolder } from './support/folders.ts';
import { openProject, RESULT, RUN, runSql, savedProject, STUDY } from './support/projects.ts';

const PAGE_BYTES = 4096;

function spoilPage(path: string, index: number): void {
  writeFileSync(path, readFileSync(path).fill(0xff, index * PAGE_BYTES, (index + 1) * PAGE_BYTES));
}

function expectUntouched(path: string, attempt: () => void): void {
  const before = readFileSync(path);
  attempt();
  expect(readFileSync(path).equals(before)).toBe(true);
  expect(readdirSync(dirname(path))).toEqual(['test.rephase']);
}

describe('refuses, untouched,', () => {
  const sql = (statements: string) => (path: string) => runSql(path, statements);
  const ENDLESS =
    'WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n) SELECT id, id AS name, 0 AS deleted FROM n';
  const cases: [string, (path: string) => void, string][] = [
    ['a text file', (path) => writeFileSync(path, '{}'), 'is not a Rephase project'],
    ['an empty file', (path) => truncateSync(path), 'is empty'],
    [
      "another program's database",
      sql('PRAGMA application_id = 0; PRAGMA journal_mode = WAL'),
      'is not a Rephase project',
    ],
    ['a newer project', sql('PRAGMA user_version = 999'), 'newer version'],
    ['a read-only project', (path) => chmodSync(path, 0o444), 'cannot be written to'],
    ['a project cut short', (path) => truncateSync(path, 10_000), 'is damaged'],
    ['an overwritten map of pages', (path) => spoilPage(path, 1), 'is damaged'],
    ['an overwritten table', (path) => spoilPage(path, 2), 'is damaged'],
    ['a missing table', sql('DROP TABLE attachments'), 'is damaged'],
    [
      'a run from beyond the calendar',
      sql(
        `INSERT INTO runs (name, study_id, status, engine_version, started_at, source) VALUES ('', 1, 'running', '', 9e15, '')`,
      ),
      'is damaged',
    ],
    ['a name of a megabyte', sql('UPDATE studies SET name = hex(zeroblob(500000))'), 'far longer'],
    [
      'a trigger',
      sql('CREATE TRIGGER t AFTER UPDATE ON studies BEGIN DELETE FROM runs; END'),
      'not safe to open',
    ],
    [
      'a trigger under the name of ours',
      sql(
        'DROP TRIGGER run_ends_once; CREATE TRIGGER run_ends_once AFTER UPDATE ON runs BEGIN DELETE FROM studies; END',
      ),
      'not safe to open',
    ],
    [
      'an endless view for a table',
      sql(`DROP TABLE studies; CREATE VIEW studies AS ${ENDLESS}`),
      'not safe to open',
    ],
    [
      'a computed column',
      sql('ALTER TABLE studies ADD COLUMN c BLOB AS (zeroblob(100))'),
      'not safe to open',
    ],
    [
      'a view in write-ahead mode',
      sql('PRAGMA journal_mode = WAL; CREATE VIEW v AS SELECT 1'),
      'not safe to open',
    ],
  ];

  test.each(cases)('%s', (_name, spoil, message) => {
    const [path, other] = [savedProject(), openProject(savedProject())];
    spoil(path);
    expectUntouched(path, () => {
      expect(() => Project.openOrCreate(path)).toThrow(message);
      expect(() => saveCopy(other, path, true), 'as the place for a copy').toThrow(message);
    });
  });

  test('a folder, and a file in a folder that does not exist', () => {
    const folder = temporaryFolder();
    expect(() => Project.openOrCreate(folder)).toThrow('it is a folder');
    expect(() => Project.openOrCreate(join(folder, 'missing', 'new.rephase'))).toThrow(
      'no such file or folder',
    );
  });
});

test('opens a project that a database tool has analysed and switched to write-ahead mode', () => {
  const path = savedProject();
  runSql(path, 'ANALYZE; VACUUM; PRAGMA journal_mode = WAL');
  withProject(path, 'write', (project) => project.history.rename(STUDY, 'Renamed'));
  expect(readdirSync(dirname(path))).toEqual(['test.rephase']);
  expect(openProject(path).readStudy(1).name).toBe('Renamed');
});

test('reads a read-only project, and the whole parts of a damaged one, without touching them', () => {
  const path = savedProject();
  spoilPage(path, 1);
  chmodSync(path, 0o444);
  expectUntouched(path, () =>
    expect(withProject(path, 'read', (project) => project.readResult(1))).toEqual(RESULT),
  );
});

test('keeps its lock when it is asked for again under another name', () => {
  const { path } = openProject(savedProject());
  const link = join(temporaryFolder(), 'link.rephase');
  symlinkSync(path, link);
  expect(() => new Project(link, 'read')).toThrow('is open in another');
  expectRefusal(rephase(dirname(link), ['list', link]), /is open in another Rephase/);
});

test('random damage gives a message or the right result, never a wrong one or a crash', () => {
  const path = savedProject();
  const whole = readFileSync(path);
  const damage = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { minLength: 1, maxLength: 8 });
  const outcomes = new Set<string>();
  const property = fc.property(damage, (writes) => {
    const bytes = Buffer.from(whole);
    for (const [place, value] of writes) bytes[place] = value;
    writeFileSync(path, bytes);
    try {
      const { re } = withProject(path, 'write', (project) => project.readResult(1)).datasets[0];
      outcomes.add('read');
      return re.every((value, index) => value === RESULT.datasets[0].re[index]);
    } catch (error) {
      outcomes.add('refused');
      return error instanceof Refusal;
    }
  });
  fc.assert(property, { seed: 2, numRuns: 150 });
  expect(outcomes.size).toBe(2);
});

describe('refuses a result, and nothing else, that has', () => {
  const packed = (json: string, bodyBytes: number) => {
    const length = Buffer.alloc(4);
    length.writeUInt32LE(json.length);
    return Buffer.concat([length, Buffer.from(json), Buffer.alloc(bodyBytes)]);
  };
  const store = (bytes: Uint8Array) => (path: string) =>
    withProject(path, 'write', (project) => project.attachments.writeBytes(RUN, RESULT_ROLE, bytes));
  const replaceParts = (values: string) => (path: string) =>
    runSql(path, `DELETE FROM attachments; INSERT INTO attachments VALUES ('run', 1, 'result', ${values})`);
  const flipBit = (path: string) => {
    const bytes = readFileSync(path);
    bytes[bytes.indexOf(Buffer.from(RESULT.datasets[0].re.buffer, 8000, 8))] ^= 1;
    writeFileSync(path, bytes);
  };
  const overlapping = JSON.stringify(Array.from({ length: 100_000 }, () => ({ $array: [1, 100_000] })));
  const tooShort = { ...RESULT, datasets: [{ ...RESULT.datasets[0], re: new Float64Array(3) }] };

  test.each([
    ['a flipped bit', flipBit],
    ['a part missing', replaceParts(`1, '', x'00'`)],
    ['an outsize part', replaceParts(`0, '', zeroblob(17000000)`)],
    ['no bytes', store(new Uint8Array())],
    ['an array longer than the file', store(packed('{"$array":[0,1e12]}', 8))],
    ['80 GB of arrays that overlap', store(packed(overlapping, 800_001))],
    ['fewer values than its axes', store(pack(tooShort))],
  ])('%s', (_name, spoil) => {
    const path = savedProject();
    spoil(path);
    const project = openProject(path);
    expect(() => project.readResult(1)).toThrow('result of this run is damaged');
    expect(project.readStudy(1).name).toBe('Dimer');
  });
});

test('on a full disk it says so, changes nothing, and carries on when there is room', () => {
  const project = openProject(savedProject());
  const { id } = project.startRun(1, '1.2');
  const long = { source: 'x'.repeat(100_000) };
  // SQLite answers this limit exactly as it does a disk without room.
  project.sql.change('PRAGMA max_page_count = 1');
  expect(() => project.history.edit(STUDY, long)).toThrow('the disk is full');
  expect(() => project.endRun(id, { status: 'finished', result: RESULT })).toThrow('the disk is full');
  project.endRun(id, { status: 'failed', message: 'No room. '.repeat(400) });
  expect(project.readRun(id).status).toBe('failed');
  expect([project.readStudy(1).source, project.history.labels.undo]).toEqual(['{ "J": 1 }', undefined]);

  project.sql.change('PRAGMA max_page_count = 100000');
  project.history.edit(STUDY, long);
  expect(project.readStudy(1)).toMatchObject(long);
});

test.skipIf(process.platform === 'win32')(
  'says when its file was deleted under it, and can still be copied',
  () => {
    const project = openProject(savedProject());
    rmSync(project.path);
    expect(() => project.history.rename(STUDY, 'Lost')).toThrow('was moved, replaced or deleted');
    saveCopy(project, project.path, true);
    expect(openProject(project.path).readResult(1)).toEqual(RESULT);
  },
);
