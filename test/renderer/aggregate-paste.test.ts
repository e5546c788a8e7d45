import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Question, sparingFormulas } from '../../src-renderer/aggregate/edits/edit.ts';
import { withMatrixPasted } from '../../src-renderer/aggregate/paste/matrix.ts';
import { withTablePasted } from '../../src-renderer/aggregate/paste/table.ts';
import { MODE_TABLE, SITE_TABLE } from '../../src-renderer/aggregate/tables/columns.ts';
import { textOf } from '../../src-renderer/aggregate/tables/use-clipboard.ts';

const CORNER = { row: 0, column: 0 };
const ENERGY = { row: 0, column: 1 };

const studyOf = (energies: unknown[], rest = {}) => ({
  parameters: { J: -50, E: 12000 },
  system: { kind: 'aggregate', sites: energies.map((energy) => ({ energy })), ...rest },
  experiment: { kind: 'absorption' },
});
const TRIMER = studyOf([100, 200, 300]);

const sitesAfter = (text: string, at = CORNER, answers: string[] = []) =>
  withTablePasted(studyOf([100]), SITE_TABLE, at, text, answers).system.sites;
const energiesAfter = (text: string, answers: string[] = []) =>
  sitesAfter(text, ENERGY, answers).map(({ energy }) => energy);
const systemAfter = (text: string, answers: string[] = [], at = CORNER, study = TRIMER) =>
  withMatrixPasted(study, at, text, answers).system;
const couplingsIn = ({ couplings = [] }) =>
  Object.fromEntries(couplings.map(({ sites, value }) => [sites.join(''), value]));

describe('the site table', () => {
  test.each([
    ['tabs', 'BChl 1\t12400.5\t1\t-0.25\t0\r\nBChl 2\t12600\t0\t1\t0\r\n'],
    ['decimal commas', 'BChl 1\t12400,5\t1\t−0,25\t0\nBChl 2\t12600\t0\t1\t0'],
    ['points for thousands', 'BChl 1;12.400,5;1;-0,25;0\nBChl 2;12.600;0;1;0'],
    ['commas for thousands', 'BChl 1\t12,400.5\t1\t-0.25\t0\nBChl 2\t12,600\t0\t1\t0'],
    ['spaces for thousands', 'BChl 1\t12\u202F400,5\t1\t-2,5E-01\t0\nBChl 2\t12 600\t0\t1\t0'],
    ['commas and quotes', '"BChl 1",12400.5,1,-0.25,0\n"BChl 2",12600,0,1,0'],
    ['spaces', 'BChl 1   12400.5  1 -0.25 0\nBChl 2   12600    0  1    0'],
    [
      'headings in another order',
      '#\tdz\tµy [D]\tmu_x\tE / cm-1\tSite\n1\t0\t-0.25\t1\t12400.5\tBChl 1\n2\t0\t1\t0\t12600\tBChl 2',
    ],
  ])('reads %s', (_name, text) => {
    expect(sitesAfter(text)).toEqual([
      { name: 'BChl 1', energy: 12400.5, dipole: [1, -0.25, 0] },
      { name: 'BChl 2', energy: 12600, dipole: [0, 1, 0] },
    ]);
  });

  test("keeps a heading's unit, expressions, and the place of rows below an empty one", () => {
    expect(sitesAfter('Wavelength (nm)\tx (nm)\ty (Å)\n800,5\t1\t2')).toEqual([
      { energy: '800.5 nm', position: ['1 nm', 2, 0] },
    ]);
    expect(energiesAfter('E\nE + 10\n1,55 eV')).toEqual(['E', 'E + 10', '1.55 eV']);
    expect(withTablePasted(TRIMER, SITE_TABLE, ENERGY, '1\n\n3', []).system.sites).toEqual(
      studyOf([1, 200, 3]).system.sites,
    );
  });

  test.each([
    ['12,400', /Is the comma in "12,400" a decimal comma/, 'Thousands', [12400]],
    ['12.400\n12.650', /Is the point in "12.400" a decimal point/, 'Marks thousands', [12400, 12650]],
    ['12,400', /decimal comma/, 'Decimal comma', [12.4]],
    ['12 400\n12 600', /Is "12 400" one number/, 'One number', [12400, 12600]],
    ['Energy\tColour\n5\tred', /No column is called "Colour"/, 'Paste the rest', [5]],
    ['x\ty\n1\t2\n3\t4', /row 3 adds a site, but lacks its Energy/, 'Repeat the one above', [100, 100]],
  ])('asks about %j', (text, question, answer, energies) => {
    expect(() => energiesAfter(text)).toThrow(Question);
    expect(() => energiesAfter(text)).toThrow(question);
    expect(energiesAfter(text, [answer])).toEqual(energies);
  });

  test.each([
    ['1.5\t2,5', /"1.5" has a decimal point, but "2,5" a decimal comma/],
    ['1\n#DIV/0!', /Pasted row 2, Energy: cannot read/],
    ['1\t2\t3\t4\t5\t6\t7\t8', /8 columns do not fit from Energy on/],
    ['Wavelength\n800', /needs a unit/],
    ['Energy (Hartree)\n0.1', /unit that is not known/],
    ['Energy (fs)\n0.1', /wrong unit/],
    ['x (cm-1)\n0.1', /wrong unit/],
    ['x\trx\n1\t2', /Two of the pasted columns mean x/],
    [' \n', /no text/],
  ])('refuses %j', (text, message) => expect(() => energiesAfter(text)).toThrow(message));

  test('takes modes too', () => {
    const { modes } = withTablePasted(
      TRIMER,
      MODE_TABLE,
      CORNER,
      'S\tSite\tFrequency (meV)\n0,1\t2\t20',
      [],
    ).system;
    expect(modes).toEqual([{ site: 2, frequency: '20 meV', huangRhys: 0.1 }]);
  });

  test('copies text so that a spreadsheet does not run it, and takes it back', () => {
    const sources = ['=1+1', '-J', '-2.5'];
    const text = textOf({ first: CORNER, last: { row: 0, column: 2 } }, (_, column) => ({
      text: '',
      source: sources[column],
    }));
    expect(text).toBe("'=1+1\t'-J\t-2.5");
    expect(sitesAfter(text)).toEqual([{ name: '=1+1', energy: '-J', dipole: [-2.5, 0, 0] }]);
  });
});

describe('the coupling matrix', () => {
  test.each([
    ['a full matrix', '0\t-8.5\t2\n-8.5\t0\t30\n2\t30\t0'],
    ['the present energies', '100 -8,5 2\n-8,5 200 30\n2 30 300'],
    ['numbered rows and columns', '\t1\t2\t3\n1\t0\t-8.5\t2\n2\t-8.5\t0\t30\n3\t2\t30\t0'],
    ['numbered columns', '1\t2\t3\n0\t-8.5\t2\n-8.5\t0\t30\n2\t30\t0'],
    [
      'named rows and columns',
      'cm-1\tBChl 1\tBChl 2\tBChl 3\nBChl 1\t-\t-8.5\t2\nBChl 2\t\t-\t30\nBChl 3\t\t\t-',
    ],
    ['an upper triangle among empty cells', '\t-8.5\t2\n\t\t30\n\t\t'],
    ['an upper triangle among zeros', '0,-8.5,2\n0,0,30\n0,0,0'],
    ['a lower triangle among zeros', '0;0;0\n-8,5;0;0\n2;30;0'],
    ['a ragged upper triangle', '100 -8.5 2\n    200 30\n       300'],
    ['a ragged lower triangle', '100\n-8.5\t200\n2\t30\t300'],
    ['an upper triangle without diagonal', '-8.5\t2\n30'],
    ['the same from a spreadsheet', '-8.5\t2\n\t30'],
    ['a lower triangle without diagonal', '-8.5\t\n2\t30'],
    ['a numbered triangle without diagonal', '\t2\t3\n1\t-8.5\t2\n2\t\t30'],
    ['a numbered lower triangle without diagonal', '\t1\t2\n2\t-8.5\t\n3\t2\t30'],
  ])('reads %s', (_name, text) => {
    const system = systemAfter(text, [], { row: 1, column: 2 });
    expect(couplingsIn(system)).toEqual({ 12: -8.5, 13: 2, 23: 30 });
    expect(system.sites).toEqual(TRIMER.system.sites);
  });

  test('gives back any symmetric matrix, in either notation', () => {
    const values = fc.array(fc.integer({ min: -9999, max: 9999 }).filter(Boolean), {
      minLength: 3,
      maxLength: 3,
    });
    const property = fc.property(
      values,
      fc.constantFrom('\t', ';', '  '),
      fc.constantFrom('.', ','),
      (numbers, separator, mark) => {
        const [a, b, c] = numbers.map((number) => number / 100);
        const text = [
          [0, a, b],
          [a, 0, c],
          [b, c, 0],
        ]
          .map((row) => row.join(separator))
          .join('\n');
        expect(couplingsIn(systemAfter(text.replaceAll('.', mark)))).toEqual({ 12: a, 13: b, 23: c });
      },
    );
    fc.assert(property, { seed: 1 });
  });

  test('a block goes where it is put, and a whole matrix replaces every coupling', () => {
    const study = studyOf([1, 2, 3], { couplings: [{ sites: [2, 1], value: 7 }] });
    expect(couplingsIn(systemAfter('J\n5', [], { row: 0, column: 2 }, study))).toEqual({
      21: 7,
      13: 'J',
      23: 5,
    });
    expect(couplingsIn(systemAfter('0\t\t4\n\t0\t\n4\t\t0', [], CORNER, study))).toEqual({ 13: 4 });
  });

  test('asks before it takes the diagonal, adds sites, or guesses a layout', () => {
    const text = '410\t5\n5\t530';
    expect(() => systemAfter(text)).toThrow(/diagonal holds 410, 530/);
    expect(systemAfter(text, ['Couplings only']).sites).toEqual(TRIMER.system.sites);
    const monomer = studyOf([100]);
    expect(() => systemAfter(text, [], CORNER, monomer)).toThrow(/for 2 sites, but the aggregate has 1/);
    expect(systemAfter(text, ['Add 1 site', 'Use as energies'], CORNER, monomer).sites).toEqual([
      { energy: 410 },
      { energy: 530 },
    ]);
    expect(() => systemAfter('1\n2\t3', [], CORNER, studyOf([1, 2, 3, 4]))).toThrow(/include the diagonal/);
    expect(() => systemAfter('0,50\n50,0')).toThrow(/one number or several/);
    expect(couplingsIn(systemAfter('0,50\n50,0', ['Several']))).toEqual({ 12: 50 });
  });

  test.each([
    ['0\t1\t2\n1\t0\t3\n2\t4\t0', /not symmetric: sites 2 and 3 have 3 above the diagonal, but 4 below/],
    ['1\t2\t3\t4', /1 × 4 cells do not fit/],
    ['0\t1\t2\n1\t0\t3\n2\tn/a\t0', /Row 3, column 2/],
  ])('refuses %j', (text, message) => expect(() => systemAfter(text)).toThrow(message));

  test('asks before a paste replaces a parameter', () => {
    const study = studyOf([1, 2], { couplings: [{ sites: [1, 2], value: 'J' }] });
    const paste = (text: string) =>
      sparingFormulas((before, answers) => withMatrixPasted(before, { row: 0, column: 1 }, text, answers));
    expect(() => paste('5')(study, [])).toThrow(/follow the parameter J/);
    expect(couplingsIn(paste('5')(study, ['Replace them']).system)).toEqual({ 12: 5 });
    expect(couplingsIn(paste('2*J')(study, []).system)).toEqual({ 12: '2*J' });
  });
});
