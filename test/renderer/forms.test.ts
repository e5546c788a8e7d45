import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import type { Path } from '../../src-core/data/input-error.ts';
import { advanced, described, grid, real } from '../../src-core/data/values.ts';
import { OpenStudy } from '../../src-core/study/open.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { openSystem, systemSchema } from '../../src-core/systems/system.ts';
import { type Field, fieldOf } from '../../src-renderer/forms/field.ts';
import { placeAt, STUDY_FIELD, valueAt, withValue } from '../../src-renderer/forms/places.ts';
import { parameterNames, readAs, unitsIn } from '../../src-renderer/forms/readings.ts';
import { withoutRivals } from '../../src-renderer/forms/rivals.ts';
import { Starter } from '../../src-renderer/forms/starters.ts';
import { readComplex, splitList, writeValue } from '../../src-renderer/forms/typed-text.ts';
import { groupsOf } from '../../src-renderer/gallery/groups.ts';
import {
  canBeParameter,
  refusalOfName,
  withFieldAsParameter,
  withoutParameter,
  withParameterRenamed,
} from '../../src-renderer/study/parameter-edits.ts';
import { EXAMPLE_NAMES, readExample } from './examples.ts';

function fieldsWithin(field: Field): Field[] {
  const inner = {
    ...('items' in field && { items: field.items }),
    ...('item' in field && { item: [field.item] }),
    ...('forms' in field && { forms: field.forms }),
    ...('members' in field && { members: Object.values(field.members) }),
    ...('kinds' in field && {
      kinds: [...field.kinds.values()].flatMap((members) => Object.values(members)),
    }),
  };
  return [field, ...Object.values(inner).flat().flatMap(fieldsWithin)];
}

function leavesOf(value: unknown, path: Path = []): Path[] {
  if (typeof value !== 'object' || value === null) return [path];
  return Object.entries(value).flatMap(([key, item]) =>
    leavesOf(item, [...path, Array.isArray(value) ? Number(key) : key]),
  );
}

/** Every number that the engine would work with, at the first point of the sweep. */
function numbersOf(study: Study): string {
  const open = new OpenStudy(study);
  return JSON.stringify(open.resolveAt(open.environmentAt(0)), (_key, value) =>
    typeof value === 'number' ? Number(value.toPrecision(9)) : value,
  );
}

describe('forms', () => {
  test('have a control for every field of the schema', () => {
    const unknown = fieldsWithin(STUDY_FIELD).filter(({ type }) => type === 'other');
    expect(unknown).toEqual([]);
  });

  test('read labels, units, defaults and kinds from a schema that they have never seen', () => {
    const drude = z.strictObject({
      kind: z.literal('drude'),
      time: described(advanced(real('time').default(50)), 'Correlation time', 'Of the bath.'),
      points: grid('energy').optional(),
    });
    const field = fieldOf(z.discriminatedUnion('kind', [described(drude, 'Overdamped', 'One pole.')]));
    expect(field.type === 'kinds' && field.words.get('drude')).toMatchObject({ title: 'Overdamped' });
    expect(field.type === 'kinds' && field.kinds.get('drude')).toMatchObject({
      time: { quantity: 'time', fallback: 50, title: 'Correlation time', isAdvanced: true },
      points: { look: 'grid', isOptional: true },
    });
  });

  test('write large numbers with an exponent', () => {
    expect([3e15, -1.96e21, 12500].map(writeValue)).toEqual(['3e15', '-1.96e21', '12500']);
  });

  test('know how long a list may be', () => {
    expect(fieldOf(z.array(z.string()).min(1).max(4))).toMatchObject({ fewest: 1, most: 4 });
  });

  test('start a missing parent from its default, and drop a value that another replaces', () => {
    const study = readExample('vibronic-pump-probe');
    const turned = withValue(study, ['experiment', 'probe', 'polarization'], 'y');
    expect(valueAt(turned, ['experiment', 'probe'])).toEqual({ shape: 'impulsive', polarization: 'y' });
    const bySigma = withoutRivals(study, ['experiment', 'pump', 'sigma'], 8);
    expect(valueAt(bySigma, ['experiment', 'pump'])).toEqual({ shape: 'gaussian', sigma: 8, carrier: 16000 });
  });

  test('give a valid pulse on changing from any shape to any other', () => {
    const path = ['experiment', 'pump'];
    const shapes = ['impulsive', 'gaussian', 'sech', 'sampled'];
    const reshaped = (study: Study, shape: string) => {
      const { field, value } = placeAt(study, path);
      if (field?.type !== 'kinds') throw new Error('A pulse has kinds.');
      return withValue(study, path, new Starter(study, path).ofKind(field, shape, value));
    };
    for (const steps of shapes.flatMap((from) => shapes.map((to) => [from, to]))) {
      const study = steps.reduce(reshaped, readExample('vibronic-pump-probe'));
      expect(() => new OpenStudy(study).point(0), String(steps)).not.toThrow();
    }
  });

  test('give a valid bath on changing from any kind to any other', () => {
    const path = ['system', 'baths', 0];
    const dimer = readExample('dimer-2d');
    const { field } = placeAt(dimer, path);
    if (field?.type !== 'kinds') throw new Error('A bath has kinds.');
    const changed = (study: Study, kind: string | number) =>
      withValue(study, path, new Starter(study, path).ofKind(field, kind, valueAt(study, path)));
    const systemOf = (study: Study) =>
      openSystem(readAs(study, systemSchema, study.system)!, unitsIn(study)).build({
        excitations: 1,
        quanta: 0,
      });
    const kinds = [...field.kinds.keys()];
    for (const steps of kinds.flatMap((from) => kinds.map((to) => [from, to])))
      expect(() => systemOf(steps.reduce(changed, dimer)), String(steps)).not.toThrow();
  });

  test('give a valid lead on changing from any kind to any other', () => {
    const path = ['system', 'leads', 0];
    const junction = readExample('junction-current');
    const { field } = placeAt(junction, path);
    if (field?.type !== 'kinds') throw new Error('A lead has kinds.');
    const changed = (study: Study, kind: string | number) =>
      withValue(study, path, new Starter(study, path).ofKind(field, kind, valueAt(study, path)));
    const kinds = [...field.kinds.keys()];
    for (const steps of kinds.flatMap((from) => kinds.map((to) => [from, to])))
      expect(() => new OpenStudy(steps.reduce(changed, junction)).point(0), String(steps)).not.toThrow();
  });

  test('read complex numbers as they write them', () => {
    const part = fc.oneof(
      fc.double({ min: 1e-9, max: 1e9, noNaN: true }),
      fc.constantFrom(-2.5, 'a + b', '(a) * (b)'),
    );
    const property = fc.property(fc.record({ re: part, im: part }), (value) => {
      expect(readComplex(writeValue(value))).toEqual(value);
    });
    fc.assert(property, { seed: 1 });
    expect(['−i', 'pi', '2 * phi', '1e-3i'].map(readComplex)).toEqual([
      { re: 0, im: -1 },
      'pi',
      '2 * phi',
      { re: 0, im: 0.001 },
    ]);
  });

  test('split lists as they are typed or pasted, but not at decimal commas', () => {
    expect(splitList('0, 50 100;\t1 ps\n2 * T')).toEqual(['0', '50', '100', '1 ps', '2 * T']);
    expect(splitList('0,50,100')).toEqual(['0', '50', '100']);
    expect(splitList('0,5 1 1,5')).toEqual(['0,5', '1', '1,5']);
  });
});

describe.each(EXAMPLE_NAMES)('the numbers of %s stay the same', (name) => {
  const study = readExample(name);
  const names = parameterNames(study);

  test('when its parameters are renamed or removed', () => {
    const renamed = names.reduce((rest, old) => withParameterRenamed(rest, old, `${old}_new`), study);
    expect(parameterNames(renamed)).toEqual(names.map((old) => `${old}_new`));
    expect(numbersOf(renamed)).toBe(numbersOf(study));
    const unswept = names.filter((other) => !study.sweep?.[other]);
    expect(numbersOf(unswept.reduce(withoutParameter, study))).toBe(numbersOf(study));
  });

  test('when its fields become parameters', () => {
    const paths = leavesOf(study)
      .filter((path) => canBeParameter(study, path))
      .slice(-20);
    const freed = paths.reduce((rest, path) => withFieldAsParameter(rest, path, withValue), study);
    expect(parameterNames(freed)).toHaveLength(names.length + paths.length);
    expect(numbersOf(freed)).toBe(numbersOf(study));
  });
});

test('a parameter cannot take a name that would change a formula', () => {
  const study = withValue(readExample('dimer-2d'), ['system', 'temperature'], '2 angle');
  const refused = ['E1', '2x', 'a b', '', 'pi', 'cos', 'n1', 'K'];
  expect([...refused, 'θ', 'angle'].filter((name) => refusalOfName(study, 'angle', name))).toEqual(refused);
});

test('the gallery shows every example once, whatever its kind, and finds words anywhere in a study', () => {
  const examples = ['absorption', 'unheard-of', '2d'].map((kind) => ({
    name: kind,
    kind,
    source: `Dimer ${kind}`,
  }));
  const found = (query: string) =>
    groupsOf(examples, query).flatMap((group) => group.examples.map(({ name }) => name));
  expect(found('')).toEqual(['2d', 'absorption', 'unheard-of']);
  expect(found(' 2D dimer')).toEqual(['2d']);
  expect(groupsOf(examples, 'trimer')).toEqual([]);
});
