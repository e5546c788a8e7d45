/**
 * The perturbation series by brute force, sharing no code with the engine: whole density matrices, one for each set of
 * interaction counts, stepped by the classical Runge-Kutta rule in the laboratory frame.
 */
export const c = (re, im = 0) => ({ re, im });
export const add = (a, b) => c(a.re + b.re, a.im + b.im);
export const mul = (a, b) => c(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const conj = (a) => c(a.re, -a.im);
export const cis = (angle) => c(Math.cos(angle), Math.sin(angle));
export const div = (a, b) => mul(a, mul(conj(b), c(1 / (b.re ** 2 + b.im ** 2))));
export const exp = (a) => mul(c(Math.exp(a.re)), cis(a.im));
const asComplex = (value) => (typeof value === 'number' ? c(value) : value);

/** Square matrices, flat with real and imaginary parts interleaved. */
const sizeOf = (a) => Math.sqrt(a.length / 2);
export const matrix = (rows) =>
  Float64Array.from(rows.flat().flatMap((value) => Object.values(asComplex(value))));

/** out += factor a b. */
function addProduct(out, factor, a, b) {
  const n = sizeOf(a);
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < n; k++) {
      const [x, y] = [a[2 * (i * n + k)], a[2 * (i * n + k) + 1]];
      if (x === 0 && y === 0) continue;
      const [re, im] = [factor.re * x - factor.im * y, factor.re * y + factor.im * x];
      for (let j = 0; j < n; j++) {
        out[2 * (i * n + j)] += re * b[2 * (k * n + j)] - im * b[2 * (k * n + j) + 1];
        out[2 * (i * n + j) + 1] += re * b[2 * (k * n + j) + 1] + im * b[2 * (k * n + j)];
      }
    }
  }
  return out;
}

export const dot = (...factors) =>
  factors.reduce((a, b) => addProduct(new Float64Array(a.length), c(1), a, b));

/** Σ factor × matrix, over `[factor, matrix]` pairs. */
export function sum(...terms) {
  const out = new Float64Array(terms[0][1].length);
  for (const [factor, a] of terms) {
    const { re, im } = asComplex(factor);
    for (let at = 0; at < a.length; at += 2) {
      out[at] += re * a[at] - im * a[at + 1];
      out[at + 1] += re * a[at + 1] + im * a[at];
    }
  }
  return out;
}

export function dagger(a) {
  const n = sizeOf(a);
  return a.map(
    (_, at) => (at % 2 ? -1 : 1) * a[2 * (((at >> 1) % n) * n + Math.floor((at >> 1) / n)) + (at % 2)],
  );
}

function trace(a) {
  const n = sizeOf(a);
  return Array.from({ length: n }, (_, i) => c(a[2 * i * (n + 1)], a[2 * i * (n + 1) + 1])).reduce(add);
}

/** The lowering operator of each site, on the product of ladders with these numbers of levels. */
export function loweringOperators(levels) {
  const states = levels.reduce(
    (all, count) => all.flatMap((state) => Array.from({ length: count }, (_, n) => [...state, n])),
    [[]],
  );
  const element = (site, row, column) =>
    row.every((n, k) => n === column[k] - (k === site ? 1 : 0)) ? Math.sqrt(column[site]) : 0;
  return levels.map((_, site) =>
    matrix(states.map((row) => states.map((column) => element(site, row, column)))),
  );
}

function derivative(model, pulses, strides, states, time) {
  const fields = pulses.flatMap((pulse) => [pulse.field(time), conj(pulse.field(time))]);
  return states.map((state, index) => {
    const out = addProduct(dot(model.effective, state), c(1), state, model.effectiveDagger);
    for (const jump of model.jumps) addProduct(out, c(jump.rate), dot(jump.operator, state), jump.dagger);
    fields.forEach((field, k) => {
      if (Math.floor(index / strides[k]) % (strides[k + 1] / strides[k]) === 0) return;
      const [dipole, earlier] = [pulses[k >> 1].dipoles[k % 2], states[index - strides[k]]];
      addProduct(
        addProduct(out, mul(c(0, 1), field), dipole, earlier),
        mul(c(0, -1), field),
        earlier,
        dipole,
      );
    });
    return out;
  });
}

/**
 * Tr[observable ρ] of the highest order at ascending `times`. The model is `{hamiltonian, raising: [x, y, z], jumps}`,
 * starting in its first state; a pulse is `{field(time), polarization, interactions}`.
 */
export function bruteForce({ hamiltonian, raising, jumps }, givenPulses, observable, { start, step, times }) {
  const along = (vector) => sum(...raising.map((component, axis) => [vector[axis], component]));
  const pulses = givenPulses.map((pulse) => ({
    ...pulse,
    dipoles: [along(pulse.polarization), dagger(along(pulse.polarization))],
  }));
  const effective = sum(
    [c(0, -1), hamiltonian],
    ...jumps.map(({ operator, rate }) => [-rate / 2, dot(dagger(operator), operator)]),
  );
  const model = {
    effective,
    effectiveDagger: dagger(effective),
    jumps: jumps.map((jump) => ({ ...jump, dagger: dagger(jump.operator) })),
  };
  const strides = pulses
    .flatMap((pulse) => pulse.interactions)
    .reduce((all, count) => [...all, all.at(-1) * (count + 1)], [1]);
  let states = Array.from({ length: strides.at(-1) }, () => new Float64Array(hamiltonian.length));
  states[0][0] = 1;

  let now = start;
  const values = times.map((time) => {
    const count = Math.ceil((time - now) / step);
    const h = (time - now) / count;
    for (let done = 0; done < count; done++, now += h) {
      const slope = (from, share) =>
        derivative(
          model,
          pulses,
          strides,
          from ? states.map((state, n) => sum([1, state], [share * h, from[n]])) : states,
          now + share * h,
        );
      const k1 = slope(undefined, 0);
      const k2 = slope(k1, 0.5);
      const k3 = slope(k2, 0.5);
      const k4 = slope(k3, 1);
      states = states.map((state, n) =>
        sum([1, state], [h / 6, k1[n]], [h / 3, k2[n]], [h / 3, k3[n]], [h / 6, k4[n]]),
      );
    }
    return trace(dot(observable, states.at(-1)));
  });
  return { re: values.map((value) => value.re), im: values.map((value) => value.im) };
}

/** e·(μ₊ + μ₋). */
export function dipoleAlong({ raising }, vector) {
  return sum(
    ...raising.flatMap((component, axis) => [
      [vector[axis], component],
      [vector[axis], dagger(component)],
    ]),
  );
}
