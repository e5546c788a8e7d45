export interface Example {
  readonly name: string;
  readonly description?: string;
  /** Of its experiment; or of its system or the heading of its method, if that has a group of its own; or `fit`. */
  readonly kind: string;
  readonly source: string;
  readonly picture?: string;
}

/** The gallery opens with what most users come for. An example joins the first group that lists its kind. */
const GROUPS: readonly { readonly title: string; readonly kinds: readonly string[] }[] = [
  { title: 'Two-dimensional spectra', kinds: ['2d', '2d-double-quantum', '2d-fluorescence'] },
  {
    title: 'Pump-probe and other pulse sequences',
    kinds: ['pump-probe', 'strong-pump-probe', 'polarization'],
  },
  {
    title: 'Absorption and fluorescence',
    kinds: [
      'absorption',
      'fluorescence',
      'circular-dichroism',
      'linear-dichroism',
      'fluorescence-anisotropy',
      'time-resolved-fluorescence',
    ],
  },
  { title: 'Fitting', kinds: ['fit'] },
  { title: 'Dynamics and steady states', kinds: ['dynamics', 'rates', 'steady-state'] },
  { title: 'Strong fields and vapours', kinds: ['atom'] },
  { title: 'Molecular junctions', kinds: ['current-voltage', 'spectral-function', 'transport'] },
  ...['Many spins', 'Simulated quantum computer'].map((title) => ({ title, kinds: [title] })),
];
const REST = 'Other experiments';

/** The whole study is searched, so "heom" or "disorder" finds those that use it. */
function matches({ source }: Example, query: string): boolean {
  const text = source.toLowerCase();
  const words = query.toLowerCase().split(/\s+/);
  return words.every((word) => text.includes(word));
}

/** The examples that hold every word of the query, in the groups that have any. */
export function groupsOf(examples: readonly Example[], query: string) {
  const found = examples.filter((example) => matches(example, query));
  const ofKind = (kind: string) => found.filter((example) => example.kind === kind);
  const groups = GROUPS.map(({ title, kinds }) => ({ title, examples: kinds.flatMap(ofKind) }));
  const rest = found.filter(({ kind }) => !GROUPS.some(({ kinds }) => kinds.includes(kind)));
  return [...groups, { title: REST, examples: rest }].filter((group) => group.examples.length > 0);
}
