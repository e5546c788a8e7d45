import { type Expression, ExpressionError, FUNCTIONS, parseExpression } from './expression.ts';
import { InputError, type Path } from './input-error.ts';
import { suggestion } from './nearest.ts';
import { type Quantity, type Units, wavenumberOf } from './units.ts';

/** `unknown` accepts any unit: it serves values, such as a sweep's, that are read before their use is known. */
export type Expected = Quantity | 'unknown';

interface Context {
  readonly expected: Expected;
  /** Whether this part is the whole value. Only then is a wavelength meaningful. */
  readonly whole: boolean;
  /** Whether this part has the unit of the whole, being at most added to others or scaled by a number. */
  readonly sharesUnit: boolean;
}

const DESCRIPTIONS: Readonly<Record<Expected, string>> = {
  energy: 'an energy (cm-1, eV, meV, THz, MHz)',
  transition: 'an energy (cm-1, eV, meV, THz) or, standing alone, a wavelength (nm)',
  time: 'a time (fs, ps, ns)',
  rate: 'a rate, such as "0.5 /ps" or "1/(2 ps)"',
  temperature: 'a temperature (K)',
  dipole: 'a dipole (D)',
  length: 'a length (Å, nm)',
  field: 'an electric field (MV/cm, kV/cm, V/m, V/nm)',
  fluence: 'a fluence (µJ/cm^2, mJ/cm^2)',
  'time²': 'a time squared (fs^2)',
  'time³': 'a time cubed (fs^3)',
  'time⁴': 'a time to the fourth (fs^4)',
  wavelength: 'a wavelength (nm)',
  speed: 'a speed (m/s)',
  density: 'a number density (m^-3, cm^-3)',
  mass: 'a mass in atomic mass units, as a plain number',
  magnetic: 'a magnetic field (gauss, mT)',
  intensity: 'an intensity (mW/cm^2, W/cm^2)',
  number: 'a plain number or an angle (deg, rad)',
  unknown: 'a value whose unit is unambiguous: give energies in cm-1 or eV and lengths as plain numbers in Å',
};

const RECIPROCALS: Partial<Record<Expected, Quantity>> = { time: 'rate', rate: 'time' };
const MAX_PARAMETER_CHAIN = 50;

/** The parameters and units under which a study's expressions become numbers. */
export class Environment {
  readonly units: Units;
  /** Each parameter that has been read, with what it measures where that shows. */
  readonly uses = new Map<string, Quantity | undefined>();
  private readonly parameters: ReadonlyMap<string, number | string>;
  private readonly names: ReadonlySet<string>;
  private readonly known = new Map<string, number>();
  private readonly beingRead: string[] = [];

  constructor(parameters: ReadonlyMap<string, number | string>, units: Units) {
    this.parameters = parameters;
    this.names = new Set(parameters.keys());
    this.units = units;
  }

  parse(text: string): Expression {
    return parseExpression(text, this.names);
  }

  hasParameter(name: string): boolean {
    return this.names.has(name);
  }

  /** The value of a whole field. */
  valueOf(text: string, expected: Expected): number {
    return this.finite(this.evaluate(this.parse(text), { expected, whole: true, sharesUnit: true }), text);
  }

  /** The value of a number inside an operator. */
  coefficientOf(expression: Expression, expected: Expected): number {
    return this.finite(
      this.evaluate(expression, { expected, whole: false, sharesUnit: false }),
      'a coefficient',
    );
  }

  private finite(value: number, source: string): number {
    if (Number.isFinite(value)) return value;
    throw new ExpressionError(`${source.slice(0, 80)} comes to ${value}; it must be a finite number.`);
  }

  private evaluate(node: Expression, context: Context): number {
    const part = { ...context, whole: false };
    const unrelated = { ...part, sharesUnit: false };
    switch (node.kind) {
      case 'number':
        return this.literal(node, context);
      case 'name':
        return this.parameter(node.name, context);
      case 'call':
        return FUNCTIONS.get(node.name)!(this.evaluate(node.argument, unrelated));
      case 'negate':
        return -this.evaluate(node.operand, part);
      case '+':
        return this.evaluate(node.left, part) + this.evaluate(node.right, part);
      case '-':
        return this.evaluate(node.left, part) - this.evaluate(node.right, part);
      case '*':
        return this.evaluate(node.left, unrelated) * this.evaluate(node.right, unrelated);
      case '/': {
        const reciprocal = RECIPROCALS[context.expected];
        const inverts =
          reciprocal !== undefined && node.left.kind === 'number' && node.left.unit === undefined;
        const divisor = inverts ? { ...part, expected: reciprocal } : unrelated;
        return this.evaluate(node.left, unrelated) / this.evaluate(node.right, divisor);
      }
      case '^':
        return this.evaluate(node.left, unrelated) ** this.evaluate(node.right, unrelated);
    }
  }

  private literal({ value, unit, text }: Expression & { kind: 'number' }, context: Context): number {
    if (unit === undefined) return value;
    const size = value * unit.size;
    const { expected } = context;
    if (
      unit.quantity === 'number' &&
      (expected === 'number' || !context.sharesUnit || expected === 'unknown')
    ) {
      return size;
    }
    if (this.units.name === 'natural') {
      throw new ExpressionError(`"${text}" has a unit, but the study's units are natural. Drop the unit.`);
    }
    if (expected === 'transition' && unit.quantity === 'length' && context.whole) return wavenumberOf(size);
    if (expected === 'wavelength' && unit.quantity === 'length') return size / 10;
    const wanted = expected === 'transition' ? 'energy' : expected;
    if (unit.quantity === wanted || (expected === 'unknown' && unit.quantity !== 'length'))
      return size / (this.units.own?.[unit.quantity]?.size ?? 1);
    throw new ExpressionError(`"${text}" has the wrong unit; this takes ${DESCRIPTIONS[expected]}.`);
  }

  private parameter(name: string, context: Context): number {
    const definition = this.parameters.get(name);
    if (definition === undefined) return this.constant(name);
    const shown = context.sharesUnit && context.expected !== 'unknown' ? context.expected : undefined;
    this.uses.set(name, this.uses.get(name) ?? shown);
    return typeof definition === 'number' ? definition : this.derivedParameter(name, definition, context);
  }

  private derivedParameter(name: string, definition: string, context: Context): number {
    const key = `${name} ${context.expected} ${context.whole} ${context.sharesUnit}`;
    const known = this.known.get(key);
    if (known !== undefined) return known;
    if (this.beingRead.includes(name) || this.beingRead.length > MAX_PARAMETER_CHAIN) {
      const chain = [...this.beingRead, name].join(' → ');
      throw new ExpressionError(`the parameters ${chain} never reach a number. Give one of them a value.`);
    }
    this.beingRead.push(name);
    const value = this.evaluate(this.parse(definition), context);
    this.beingRead.pop();
    this.known.set(key, value);
    return value;
  }

  private constant(name: string): number {
    if (name === 'pi' || name === 'π') return Math.PI;
    if (/^(nan|inf|infinity)$/i.test(name))
      throw new ExpressionError(`${name} is not allowed; give a finite number.`);
    const remedy = suggestion(name, [...this.names]) ?? 'Add it to "parameters".';
    throw new ExpressionError(`"${name}" is not a parameter or a unit. ${remedy}`);
  }
}

/** A value of a study that can only be worked out once the parameters are known. */
export class Deferred<Value> {
  readonly evaluate: (environment: Environment, path: Path) => Value;

  constructor(evaluate: (environment: Environment, path: Path) => Value) {
    this.evaluate = evaluate;
  }
}

/** The type that is left when every deferred value has been worked out. */
export type Resolved<T> =
  T extends Deferred<infer Value>
    ? Value
    : T extends object
      ? { readonly [K in keyof T]: Resolved<T[K]> }
      : T;

function resolveUnknown(value: unknown, environment: Environment, path: Path): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) {
    const resolveItem = (item: unknown, index: number) => resolveUnknown(item, environment, [...path, index]);
    return value.map((item, index) => (typeof item === 'number' ? item : resolveItem(item, index)));
  }
  if (!(value instanceof Deferred)) {
    const entries = Object.entries(value);
    return Object.fromEntries(
      entries.map(([key, item]) => [key, resolveUnknown(item, environment, [...path, key])]),
    );
  }
  try {
    return value.evaluate(environment, path);
  } catch (error) {
    throw error instanceof ExpressionError ? new InputError(path, error.message) : error;
  }
}

/** Visits every deferred value, whatever faults there are, so that the environment learns what each parameter measures. */
export function noteUses(value: unknown, environment: Environment): void {
  if (typeof value !== 'object' || value === null) return;
  if (!(value instanceof Deferred))
    return Object.values(value).forEach((item) => noteUses(item, environment));
  try {
    resolve(value, environment, []);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

/** Works out every deferred value inside `value`, which stands at `path` in the study. */
export function resolve<T>(value: T, environment: Environment, path: Path): Resolved<T> {
  return resolveUnknown(value, environment, path) as Resolved<T>;
}
