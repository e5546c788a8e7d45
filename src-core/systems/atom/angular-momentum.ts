function factorial(count: number): number {
  return count <= 1 ? 1 : count * factorial(count - 1);
}

/** −j, −j + 1, ..., j. */
export function projections(j: number): number[] {
  return Array.from({ length: 2 * j + 1 }, (_, index) => index - j);
}

/** ⟨j₁ m₁; j₂ m₂ | j, m₁ + m₂⟩ with the phases of Condon and Shortley, by Racah's sum. */
export function clebschGordan(j1: number, m1: number, j2: number, m2: number, j: number): number {
  const m = m1 + m2;
  const triangle = [j1 + j2 - j, j + j1 - j2, j + j2 - j1];
  const ends = [j1 - m1, j1 + m1, j2 - m2, j2 + m2, j - m, j + m];
  const counts = [...triangle, ...ends];
  if (counts.some((count) => count < 0 || !Number.isInteger(count))) return 0;
  const productOf = (values: number[]) => values.reduce((product, value) => product * factorial(value), 1);
  let sum = 0;
  for (let k = 0; k <= triangle[0]; k++) {
    const divisors = [k, triangle[0] - k, j1 - m1 - k, j2 + m2 - k, j - j2 + m1 + k, j - j1 - m2 + k];
    if (divisors.every((count) => count >= 0)) sum += (-1) ** k / productOf(divisors);
  }
  return sum * Math.sqrt(((2 * j + 1) * productOf(counts)) / factorial(j1 + j2 + j + 1));
}
