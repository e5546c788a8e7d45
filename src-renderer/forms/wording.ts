/** Words and folding that the schema does not give. Whatever is not listed here still gets a form. */
import type { Field, Option } from './field.ts';

const NAMES: ReadonlyMap<Option, string> = new Map(
  Object.entries({
    auto: 'Automatic',
    uf2: 'UF²',
    rke: 'Runge-Kutta-Euler',
    sech: 'Hyperbolic secant',
    x: 'x',
    y: 'y',
    z: 'z',
    magic: 'Magic angle',
    levels: 'Levels and matrices',
    '2d': '2D spectrum',
    '2d-fluorescence': 'Fluorescence-detected 2D',
    '2d-double-quantum': 'Double-quantum 2D',
    'pump-probe': 'Pump-probe',
    'huang-rhys-density': 'Huang-Rhys density',
    pade: 'Padé',
    heom: 'HEOM',
    hops: 'HOPS',
    action: 'Action (populations)',
  }),
);

const ITEM_NAMES: ReadonlyMap<string, string> = new Map([['Hamiltonian', 'Term']]);

/** Folded away until one of them is set, like the fields that a schema marks as `advanced`. */
export const ADVANCED: ReadonlySet<string> = new Set([
  'manifolds',
  'dissipator',
  'liouvillian',
  'biexcitonShifts',
  'disorderCorrelation',
  'maxExcitations',
  'correlation',
  'correlationLength',
]);

/** "waitingTimes" gives "Waiting times". */
export function nameOf(key: Option): string {
  const words = String(key)
    .replace(/(?<=[a-z])-(?=[a-z])/g, ' ')
    .replace(/(?<=[a-z])[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return NAMES.get(key) ?? words.charAt(0).toUpperCase() + words.slice(1);
}

/** "Lindblad terms" gives "Lindblad term". */
export function itemNameOf(listLabel: string): string {
  return ITEM_NAMES.get(listLabel) ?? listLabel.replace(/s$/, '');
}

/** What leaving a field out means. */
export function absenceOf({ help = '' }: Field): string {
  if (/automatic/i.test(help)) return 'Automatic';
  const number = /[;.] (\d+) if absent/.exec(help)?.[1];
  if (number) return number;
  if (/all if absent/i.test(help)) return 'All';
  return /if absent|the default is/i.test(help) ? 'Default' : 'None';
}

/** A field's help, with its options called what the form calls them. */
export function helpOf(field: Field | undefined): string | undefined {
  if (field?.type !== 'choice') return field?.help;
  const isOption = (word: string) => field.options.includes(word);
  return field.help?.replace(/(?<=^|[.;:] )[a-z][\w-]*/g, (word) => (isOption(word) ? nameOf(word) : word));
}

/** One way of writing a value that can be written in several. */
export function formNameOf(form: Field): string {
  switch (form.type) {
    case 'union':
      return form.look === 'complex' ? 'Number' : nameOf(form.look ?? 'other');
    case 'real':
      return 'Number';
    case 'text':
      return form.isFormula ? 'Formula' : 'Text';
    case 'tuple':
      return 'Vector';
    case 'object':
    case 'kinds':
      return form.title ?? 'One';
    default:
      return nameOf(form.type);
  }
}
