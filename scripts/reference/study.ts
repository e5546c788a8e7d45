/** The reference of a file's fields, from the description of its schema that the window's forms use too. */
import { UNITS, unitOf, type Units, unitsFor } from '../../src-core/data/units.ts';
import { type Field, type FieldOf, type Members, quantityOf } from '../../src-renderer/forms/field.ts';
import { anchorOf, code, escaped, table } from './markdown.ts';

type Composite = FieldOf<'object'> | FieldOf<'kinds'>;

const signatureOf = (value: unknown) =>
  JSON.stringify(value, (_, part: unknown) => (part instanceof Map ? [...part] : part));

/** The section that a field stands in. */
interface Place {
  readonly owner: string;
  readonly units: Units;
}

const ATOM_KINDS = new Set(['atom', 'bloch', 'maxwell-bloch']);

function measured(name: string, field: Field, units: Units): string {
  const quantity = quantityOf(field);
  const unit = quantity === 'unknown' ? '' : unitOf(quantity, units);
  return unit ? `${name} (${unit})` : name;
}

function defaultOf({ isOptional, fallback }: Field): string {
  if (!isOptional) return 'Required';
  const written = JSON.stringify(fallback) ?? '';
  return ['', '{}', '[]'].includes(written) ? '' : code(written);
}

/** The members that every kind has alike. */
function sharedMembers({ key, kinds }: FieldOf<'kinds'>): Members {
  const [first, ...others] = kinds.values();
  const isShared = ([name, field]: [string, Field]) =>
    name !== key && others.every((members) => signatureOf(members[name]) === signatureOf(field));
  return others.length > 0 ? Object.fromEntries(Object.entries(first).filter(isShared)) : {};
}

/** Gives each kind of object one section, named after the first place that holds it. */
export class FieldReference {
  readonly #headings = new Map<string, string>();
  readonly #waiting: { readonly field: Composite; readonly place: Place }[] = [];

  /** The blocks of Markdown for this object, and for those within it that no earlier call has described. */
  describe(root: Field, name: string): string[] {
    this.#typeOf(root, name, { owner: '', units: UNITS.spectroscopic });
    const blocks: string[] = [];
    for (let next = this.#waiting.shift(); next; next = this.#waiting.shift())
      blocks.push(`## ${next.place.owner}`, ...this.#section(next.field, next.place));
    return blocks;
  }

  #section(field: Composite, place: Place): string[] {
    if (field.type === 'object') return [this.#table(field.members, place)];
    const shared = sharedMembers(field);
    const kinds = [...field.kinds].flatMap(([kind, members]) => {
      const own = Object.entries(members).filter(([name]) => name !== field.key && !(name in shared));
      const units = ATOM_KINDS.has(String(kind)) ? unitsFor('spectroscopic', 'atom') : place.units;
      return [
        `### ${place.owner}: ${code(String(kind))}`,
        escaped(field.words.get(kind)?.help ?? ''),
        this.#table(Object.fromEntries(own), { owner: String(kind), units }),
      ];
    });
    const common = this.#table(shared, place);
    return [`${code(field.key)} names one of these.${common && ' All of them have:'}`, common, ...kinds];
  }

  #table(members: Members, place: Place): string {
    const rows = Object.entries(members).map(([name, field]) => [
      code(name),
      this.#typeOf(field, name, place),
      defaultOf(field),
      escaped(field.help || (field.title ?? '')),
    ]);
    return table(['Field', 'Holds', 'Default', 'Meaning'], rows);
  }

  #link(field: Composite, name: string, { owner, units }: Place): string {
    const signature = signatureOf([field.type === 'object' ? field.members : field.kinds, units]);
    if (!this.#headings.has(signature)) {
      const taken = new Set(this.#headings.values());
      let heading = taken.has(name) ? `${name} of ${owner}` : name;
      for (let form = 2; taken.has(heading); form++) heading = `${name} of ${owner}, form ${form}`;
      this.#headings.set(signature, heading);
      this.#waiting.push({ field, place: { owner: heading, units } });
    }
    const heading = this.#headings.get(signature)!;
    return `[${heading}](#${anchorOf(heading)})`;
  }

  #typeOf(field: Field, name: string, place: Place): string {
    const inner = (part: Field) => this.#typeOf(part, name, place);
    switch (field.type) {
      case 'real':
        return measured('real', field, place.units);
      case 'number':
        return field.isWhole ? 'whole number' : 'number';
      case 'text':
        return field.isFormula ? 'formula' : 'text';
      case 'boolean':
        return 'true or false';
      case 'other':
        return 'JSON';
      case 'choice':
        return field.options.map((option) => code(JSON.stringify(option))).join(', ');
      case 'tuple':
        return `${field.items.length} × ${inner(field.items[0])}`;
      case 'list':
        return field.item.type === 'union' && !field.item.look
          ? `list of (${inner(field.item)})`
          : `list of ${inner(field.item)}`;
      case 'record':
        return `by name: ${inner(field.item)}`;
      case 'union':
        return field.look ? measured(field.look, field, place.units) : field.forms.map(inner).join(' or ');
      default:
        return this.#link(field, name, place);
    }
  }
}
