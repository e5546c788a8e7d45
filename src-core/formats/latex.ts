/** An atom's equations as LaTeX. */
import { equationSheetOf, type Formula } from '../study/equations.ts';
import type { Glyph } from '../systems/atom/symbols.ts';

const COMMANDS: Readonly<Record<string, string>> = {
  ρ: '\\rho ',
  Ω: '\\Omega ',
  Δ: '\\Delta ',
  Γ: '\\Gamma ',
  γ: '\\gamma ',
  δ: '\\delta ',
  κ: '\\kappa ',
  ω: '\\omega ',
  '−': '-',
};
const TERMS_PER_LINE = 3;

function spelled(text: string): string {
  return Array.from(text, (letter) => COMMANDS[letter] ?? letter).join('');
}

function mathOf(glyphs: readonly Glyph[]): string {
  const scriptOf = (mark: string, script?: string) => (script ? `${mark}{${spelled(script)}}` : '');
  const all = glyphs.map(
    ({ text, below, above }) => spelled(text) + scriptOf('_', below) + scriptOf('^', above),
  );
  return all.join('').replaceAll(' _', '_');
}

function alignedOf(formulas: readonly Formula[]): string[] {
  const rows = formulas.map(({ left, terms }) => {
    const broken = terms.map(
      (term, at) => (at > 0 && at % TERMS_PER_LINE === 0 ? ' \\\\\n    &\\quad' : '') + mathOf(term),
    );
    return `  ${mathOf(left)} &= ${broken.join('')}`;
  });
  return rows.length > 0 ? ['\\begin{align*}', rows.join(' \\\\\n'), '\\end{align*}'] : [];
}

/** The optical Bloch equations of a study of an atom, as `align*` environments for amsmath. */
export function equationsAsLatex(study: unknown): string {
  const { stateNames, notes, inTime, byHarmonic } = equationSheetOf(study);
  const states = stateNames.map((name, index) => `State ${index + 1}: ${name}`);
  // A name stays within its comment, whatever it holds.
  const comments = [...notes, ...states].map((line) => `% ${line.replace(/[\s\p{Cc}]+/gu, ' ')}`);
  return `${[...comments, ...alignedOf(inTime), ...alignedOf(byHarmonic)].join('\n')}\n`;
}
