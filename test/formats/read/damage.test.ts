import { gzipSync, unzipSync, zipSync, zlibSync } from 'fflate';
import { expect, test } from 'vitest';
import { InputError } from '../../../src-core/data/input-error.ts';
import { productOf } from '../../../src-core/data/series.ts';
import { LAYOUTS } from '../../../src-core/formats/read/options.ts';
import { Random } from '../../../src-core/numerics/random.ts';
import { fixture, FIXTURE_NAMES, read } from './support.ts';

/** REPHASE_FUZZ=20000 makes it a long search. */
const ROUNDS = Number(process.env.REPHASE_FUZZ ?? 60);

test.for([
  ['', /The file is empty/],
  [' \r\n\r\n', /The file is empty/],
  ['Wavelength (nm),Abs\n', /No table of numbers/],
  ['{"datasets": [{"name": "P", "re": [0, 1', /cut off/],
  ['{"system": {}}', /a study, not a measurement/],
  ['\x01\x02\x03\x04\x05\x06'.repeat(20), /binary file of a format that Rephase does not know/],
  [fixture('objects.npy'), /Python objects, which are code and are never loaded/],
  [gzipSync(fixture('plain.csv.gz')), /holds another archive/],
] as const)('what holds no measurement is refused (%#)', async ([content, message]) => {
  await expect(read(content)).rejects.toThrow(message);
});

/** A text file that announces no length and stops between two rows is a shorter file, and nothing can tell. */
const KNOWS_ITS_LENGTH = /^(jasco|perkinelmer|ocean)|\.(jdx|spc|ufs|np[yz]|mat|xlsx|gz)$/;

test.for(FIXTURE_NAMES.filter((name) => KNOWS_ITS_LENGTH.test(name)))(
  '%s is refused when cut off',
  async (name) => {
    const bytes = fixture(name);
    for (const share of [0.2, 0.45, 0.7, 0.8])
      await expect(read(bytes.subarray(0, Math.floor(share * bytes.length)))).rejects.toThrow(InputError);
  },
);

test.for([
  ['light-conversion.dat', 12, /cut off.*line 9 has only 5 of the 6 values/],
  ['glotaran-time.ascii', 12, /cut off.*up to line 10/],
  ['shimadzu.txt', 3, /cut off.*line 18 ends in the middle of a number/],
  ['plain.csv', 8, /cut off.*line 17 has only 1 of the 2 values/],
] as const)('%s is refused when it stops inside a row', async ([name, lost, message]) => {
  await expect(read(fixture(name).subarray(0, -lost))).rejects.toThrow(message);
});

test('a last number that is only suspiciously short gives a warning', async () => {
  expect((await read(fixture('plain.csv').subarray(0, -4))).warnings).toEqual([
    expect.stringMatching(/may be cut off/),
  ]);
  const [table] = fixture('cary.csv').toString().split(',\r\n\r\n');
  await expect(read(table.slice(0, -1))).rejects.toThrow(/line 18 ends in the middle of a number/);
});

test('archives are refused past the limit, whatever size they declare', async () => {
  const declaring = (size: number) => {
    const zip = Buffer.from(zipSync({ 'a.npy': new Uint8Array(1e6) }));
    zip.writeUInt32LE(size, zip.indexOf('PK\x01\x02') + 24);
    return zip;
  };
  await expect(read(declaring(2e9))).rejects.toThrow(/unpacks to more than the limit of 500 MB/);
  await expect(read(declaring(100))).rejects.toThrow(/unpacks to more than the 100 bytes it declares/);

  const tag = (type: number, length: number) => Buffer.from(Uint32Array.of(type, length).buffer);
  const packed = zlibSync(Buffer.concat([tag(14, 2e9), Buffer.alloc(1e5)]));
  const matlab = Buffer.concat([fixture('struct.mat').subarray(0, 128), tag(15, packed.length), packed]);
  await expect(read(matlab)).rejects.toThrow(/limit of 500 MB/);
  const huge = fixture('rows.npy').toString('latin1').replace('(2, 16), }      ', '(99999, 99999), }');
  await expect(read(Buffer.from(huge, 'latin1'))).rejects.toThrow(/limit of 60 million values/);
});

const SPLINTERS = [
  '\n',
  ',',
  ';',
  '\t',
  ' ',
  '"',
  '.',
  '-',
  'e',
  '9999999999',
  'NaN',
  '\n\n#x\n',
  '\xff\xff\xff\xff',
  '\0\0\0\0',
];

function mutated(bytes: Uint8Array, random: Random): Uint8Array {
  let result = Buffer.from(bytes);
  for (let count = 1 + random.integer(4); count > 0; count--) {
    const at = random.integer(result.length + 1);
    const splinter = Buffer.from(SPLINTERS[random.integer(SPLINTERS.length)], 'latin1');
    const from = random.integer(result.length + 1);
    const edits: [inserted: Uint8Array, removed: number][] = [
      [Uint8Array.of(random.integer(256)), 1],
      [splinter, splinter.length],
      [splinter, 0],
      [new Uint8Array(), random.integer(200)],
      [result.subarray(from, from + random.integer(80)), 0],
    ];
    const [inserted, removed] = edits[random.integer(edits.length)];
    result = Buffer.concat([result.subarray(0, at), inserted, result.subarray(at + removed)]);
  }
  return result;
}

/** Damage inside a zip would stop at its checksums, so a member is damaged and packed again. */
function damaged(name: string, random: Random): Uint8Array {
  if (!/\.(xlsx|npz)$/.test(name) || random.integer(4) === 0) return mutated(fixture(name), random);
  const files = unzipSync(fixture(name));
  const path = Object.keys(files)[random.integer(Object.keys(files).length)];
  return zipSync({ ...files, [path]: mutated(files[path], random) });
}

test.for(FIXTURE_NAMES)(
  'damage to %s gives sound datasets or a message',
  { timeout: 20 * ROUNDS + 30_000 },
  async (name) => {
    for (let round = 0; round < ROUNDS; round++) {
      const random = new Random(FIXTURE_NAMES.indexOf(name), round);
      const layout = LAYOUTS[random.integer(3 * LAYOUTS.length)];
      const outcome = await read(damaged(name, random), { layout }).catch((error: unknown) => {
        if (error instanceof InputError) return undefined;
        throw new Error(`Round ${round} crashed`, { cause: error });
      });
      for (const { axes, re } of outcome?.datasets ?? [])
        expect(re.length).toBe(productOf(axes.map(({ values }) => values.length)));
    }
  },
);
