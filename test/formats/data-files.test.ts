import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { encodeCsv } from '../../src-core/formats/csv.ts';
import { encodeJson } from '../../src-core/formats/json.ts';
import { encodeNpz } from '../../src-core/formats/npz.ts';
import { pack, unpack } from '../../src-core/formats/packed.ts';
import { axisOf, datasetOf, evenAxis, resultOf } from './samples.ts';

const time = axisOf('t', [0, 5], { unit: 'fs' });
const site = axisOf('site', [1, 2, 3], { entries: ['α', 'B, "b"', '=1+1'] });
const populations = datasetOf('populations', [time, site], (t, index) => t + index);
const signal = {
  ...datasetOf('P', [time], (t) => -t - 1),
  unit: 'cm⁻¹',
  im: Float64Array.of(0.1 + 0.2, NaN),
  standardError: Float64Array.of(0.5, 0.25),
};

describe('JSON', () => {
  test('holds plain arrays, null for a missing value, and no imaginary part for real data', () => {
    const written = JSON.parse([...encodeJson(resultOf(signal, { ...populations, im: undefined }))].join(''));
    expect(written.datasets[0]).toMatchObject({
      re: [-1, -6],
      im: [0.1 + 0.2, null],
      axes: [{ values: [0, 5] }],
    });
    expect(written.datasets[1]).not.toHaveProperty('im');
    expect(written).toMatchObject({ warnings: [], settings: { propagator: 'uf2' }, errorEstimate: 1e-4 });
  });

  test('keeps every digit of an array that takes several pieces', () => {
    const long = datasetOf('long', [evenAxis('x', 0, 1, 40_000)], Math.exp);
    expect(JSON.parse([...encodeJson(resultOf(long))].join('')).datasets[0].re).toEqual([...long.re]);
  });
});

describe('CSV', () => {
  const linesOf = (...datasets: Parameters<typeof resultOf>) =>
    [...encodeCsv(resultOf(...datasets))].join('').trimEnd().split('\n');

  test('puts datasets on the same axes side by side and others below, in one rectangular table', () => {
    const other = datasetOf('other', [axisOf('x', [7])], () => 8);
    expect(
      linesOf(
        signal,
        other,
        datasetOf('Q', [time], (t) => 2 * t),
      ),
    ).toEqual([
      't (fs),P re (cm^-1),P im (cm^-1),P standard error (cm^-1),Q,x,other',
      '0,-1,0.30000000000000004,0.5,0,,',
      '5,-6,,0.25,10,,',
      ',,,,,7,8',
    ]);
  });

  test('quotes text, and keeps it from being run as a formula', () => {
    expect(linesOf({ ...populations, name: '@SUM(A1)' }).slice(0, 5)).toEqual([
      "t (fs),site,'@SUM(A1)",
      '0,α,1',
      '0,"B, ""b""",2',
      "0,'=1+1,3",
      '5,α,6',
    ]);
  });
});

describe('NPZ', () => {
  const files = unzipSync(encodeNpz(resultOf(signal, { ...populations, name: '../n.1' }))[0]);

  function read(key: string) {
    const bytes = files[`${key}.npy`];
    const offset = 10 + bytes[8] + 256 * bytes[9];
    expect(strFromU8(bytes.subarray(0, 8), true)).toBe('\x93NUMPY\x01\x00');
    expect(offset % 64).toBe(0);
    return { header: strFromU8(bytes.subarray(10, offset)), data: bytes.slice(offset).buffer };
  }

  test('interleaves complex values, and stores axes and errors beside them', () => {
    expect(read('P').header).toMatch(/^\{'descr': '<c16', 'fortran_order': False, 'shape': \(2,\)\} *\n$/);
    expect([...new Float64Array(read('P').data)]).toEqual([-1, 0.1 + 0.2, -6, NaN]);
    expect([...new Float64Array(read('P.t').data)]).toEqual([0, 5]);
    expect([...new Float64Array(read('P.standardError').data)]).toEqual([0.5, 0.25]);
  });

  test('turns no name into a path, and keeps shape, entries and units', () => {
    const key = '%2E%2E%2Fn%2E1';
    expect(read(key).header).toContain("'shape': (2, 3,)");
    expect(read(`${key}.site.entries`).header).toContain("'<U6'");
    const metadata = String.fromCodePoint(...new Uint32Array(read('.metadata').data));
    expect(JSON.parse(metadata).datasets[0]).toMatchObject({
      unit: 'cm⁻¹',
      axes: [{ name: 't', unit: 'fs' }],
    });
  });
});

describe('packed data', () => {
  test('come back exactly', () => {
    const arrays = fc.array(
      fc.record(
        { text: fc.string({ unit: 'grapheme' }), values: fc.float64Array() },
        { noNullPrototype: true },
      ),
    );
    fc.assert(
      fc.property(arrays, fc.constantFrom(NaN, -Infinity, 0.1), (list, number) => {
        expect(unpack(pack({ list, number }))).toEqual({ list, number });
      }),
    );
  });

  test('hold only the viewed part of an array, and are refused when cut short', () => {
    const packed = pack(Float64Array.of(1, 2, 3, 4).subarray(1, 3));
    expect(unpack(packed)).toEqual(Float64Array.of(2, 3));
    expect(() => unpack(packed.subarray(0, -1))).toThrow('outside the packed data');
  });
});
