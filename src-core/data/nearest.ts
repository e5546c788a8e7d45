/** Edits (insert, delete, replace, swap neighbours) that turn one word into another. */
function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => [i]);
  for (let j = 1; j <= b.length; j++) table[0][j] = j;
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const replace = table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swap = swapped ? table[i - 2][j - 2] + 1 : Infinity;
      table[i][j] = Math.min(table[i - 1][j] + 1, table[i][j - 1] + 1, replace, swap);
    }
  }
  return table[a.length][b.length];
}

/** The candidate that a misspelt word most likely stands for. One that contains the word counts as close. */
export function nearestWord(word: string, candidates: readonly string[]): string | undefined {
  const typed = word.slice(0, 64).toLowerCase();
  let best: string | undefined;
  let bestDistance = Infinity;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    const overlaps =
      Math.min(typed.length, known.length) > 3 && (known.includes(typed) || typed.includes(known));
    const distance = Math.min(editDistance(typed, known), overlaps ? 2.5 : Infinity);
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** Whether a word is at most two slips from another. */
export function isNearly(word: string, known: string): boolean {
  return word.length <= known.length + 2 && editDistance(word.toLowerCase(), known.toLowerCase()) <= 2;
}

/** A question that offers the candidate which a word was probably meant to be, if there is one. */
export function suggestion(word: string, candidates: readonly string[]): string | undefined {
  const nearest = nearestWord(word, candidates);
  if (nearest === undefined || word.length > 64) return undefined;
  const slips = editDistance(word.toLowerCase(), nearest.toLowerCase());
  return slips <= Math.floor(Math.max(word.length, nearest.length) / 2)
    ? `Did you mean "${nearest}"?`
    : undefined;
}
