import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Environment } from '../../src-core/data/environment.ts';
import { ExpressionError } from '../../src-core/data/expression.ts';
import { UNITS } from '../../src-core/data/units.ts';

const parameters = { E0: 12000, gap: 'E0 + 1 eV', T2: '2 ps', red: '800 nm', a: 'b', b: 'a', λ: 35 };
const valueOf = (text, quantity, units = 'spectroscopic') =>
  new Environment(new Map(Object.entries(parameters)), UNITS[units]).valueOf(text, quantity);

test.each([
  ['E0 + 120', 'energy', 12120],
  ['1.55 eV', 'transition', 12501.593],
  ['800 nm', 'transition', 12500],
  ['red', 'transition', 12500],
  ['5 µm', 'transition', 2000],
  ['1 nm', 'length', 10],
  ['1 THz', 'energy', 33.356],
  ['25meV', 'energy', 201.639],
  ['100 cm-1 - 1', 'energy', 99],
  ['gap − E0', 'energy', 8065.544],
  ['2 ps', 'time', 2000],
  ['1e3/T2', 'rate', 0.5],
  ['1000/(2 ps)', 'rate', 0.5],
  ['500 /ps', 'rate', 0.5],
  ['0.001 ps^2', 'time²', 1000],
  ['-2^2 + 2^3^2', 'number', 508],
  ['2 λ (1 + 1)', 'energy', 140],
  ['12/3/2', 'number', 2],
  ['4*cos(60 deg)', 'dipole', 2],
  ['sqrt(2)**2 * pi', 'number', 6.283],
])('%s as %s is %d', (text, quantity, expected) => {
  expect(valueOf(text, quantity)).toBeCloseTo(expected, 2);
});

test.each([
  ['2 ps', 'energy', /wrong unit/],
  ['2 ps', 'rate', /wrong unit.*1\/\(2 ps\)/],
  ['5 nm', 'energy', /wrong unit/],
  ['800 nm + 10 nm', 'transition', /standing alone/],
  ['red + 10', 'transition', /standing alone/],
  ['12 400', 'energy', /cannot read/],
  ['1,5', 'energy', /decimals with a point/],
  ['', 'energy', /expected a number/],
  ['EO + 1', 'energy', /Did you mean "E0"/],
  ['a', 'energy', /a → b → a/],
  ['1/0', 'energy', /finite/],
  ['sqrt(-1)', 'energy', /NaN/],
  ['NaN', 'energy', /finite/],
  ['constructor', 'energy', /not a parameter/],
  ['('.repeat(5000), 'energy', /nesting/],
])('%s is refused as %s', (text, quantity, message) => {
  expect(() => valueOf(text, quantity)).toThrow(message);
});

test('natural units take no unit', () => {
  expect(() => valueOf('1 eV', 'energy', 'natural')).toThrow(/natural/);
});

test('a parameter that is named like a unit is not taken for one', () => {
  const environment = new Environment(new Map([['K', 3]]), UNITS.spectroscopic);
  expect(environment.valueOf('2*K', 'temperature')).toBe(6);
  expect(() => environment.valueOf('2 K', 'temperature')).toThrow(/both a unit and a parameter/);
});

test('any text gives a finite number or an expression error', () => {
  const word = fc.constantFrom(
    '1',
    '2.5',
    'e',
    '+',
    '-',
    '*',
    '/',
    '^',
    '(',
    ')',
    ' ',
    'E0',
    'eV',
    'nm',
    'sqrt',
    '|1><2|',
    '.',
    '°',
  );
  const property = fc.property(fc.string({ unit: word, maxLength: 9 }), (text) => {
    try {
      return Number.isFinite(valueOf(text, 'transition'));
    } catch (error) {
      return error instanceof ExpressionError;
    }
  });
  fc.assert(property, { seed: 2, numRuns: 3000 });
});
