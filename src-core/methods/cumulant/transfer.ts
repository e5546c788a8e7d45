/** The paths in which a population moves during t₂: within its manifold, or down to the ground state. */
import { groupedBy, memoized } from '../../data/collections.ts';
import { multiplyInto, product } from '../../numerics/algebra.ts';
import { exponentiate } from '../../numerics/exponentiate.ts';
import { type Matrix, uninitialized, zeros } from '../../numerics/matrix.ts';
import { withScope } from '../../numerics/memory.ts';
import { weightsOf } from '../../numerics/panels.ts';
import type { Term } from '../response/response.ts';
import { panelAxis, sampleAdaptively, widening } from '../response/sampling.ts';
import { adjacentLink } from './memory.ts';
import type { Opening } from './openings.ts';
import type { Paths } from './paths.ts';

/** The share of a population that has left its state and is in another, or back again. */
export type Moved = (to: number, from: number) => number;

/** Shares below this part of the tolerance are left out. */
const NEGLIGIBLE_SHARE = 1e-3;

/** Nothing if nothing moves. */
export function movedWithin({ setting: { picture, memory } }: Paths): Moved | undefined {
  const { relaxation, tolerance } = picture;
  const rates = relaxation.matrixUpTo(1);
  if (!rates.some((rate) => rate * memory.middle > NEGLIGIBLE_SHARE * tolerance)) return undefined;
  const shares = withScope((scope) => relaxation.propagator(scope, 1, memory.middle).data.slice());
  const size = Math.round(Math.sqrt(rates.length));
  return (to, from) => {
    const place = to * size + from;
    const share = shares[2 * place] - (to === from ? Math.exp(rates[place] * memory.middle) : 0);
    return share * size > NEGLIGIBLE_SHARE * tolerance ? share : 0;
  };
}

function writeLogarithms(out: Float64Array, values: Float64Array): void {
  for (let at = 0; at < out.length; at += 2) {
    out[at] = Math.log(Math.hypot(values[at], values[at + 1]));
    out[at + 1] = Math.atan2(values[at + 1], values[at]);
  }
}

/** What a population emits and absorbs over t₃, for each pair of axes of the last two dipoles. */
function writeWindows(out: Matrix, paths: Paths, term: Term, state: number): void {
  const most = paths.setting.elements.reachedFrom(state, state, term.actions[2]).length;
  withScope((scope) => {
    const [dipoles, shapes] = [uninitialized(scope, 9, most), uninitialized(scope, most, out.columns)];
    const { window } = paths.path;
    const { data } = dipoles;
    let count = 0;
    paths.forEachEnding(term, state, state, 0, (ending) => {
      const { made, read } = ending;
      for (let i = 0, at = 2 * count; i < 6; i += 2) {
        for (let j = 0; j < 6; j += 2, at += 2 * most) {
          data[at] = made[i] * read[j] - made[i + 1] * read[j + 1];
          data[at + 1] = made[i] * read[j + 1] + made[i + 1] * read[j];
        }
      }
      paths.writeWindow(window, ending, state, state, out.columns);
      exponentiate(window);
      shapes.data.set(window, count++ * window.length);
    });
    multiplyInto(out, dipoles.columnRange(0, count), shapes.rowRange(0, count));
  });
}

/** The fluctuations that an exciton shares with all the others: those that it shares with the one least like it. */
function sharedLinks({ setting: { picture, elements } }: Paths, exciton: number): Float64Array {
  const { states, families } = picture;
  const linksWith = (state: number) => {
    const place = elements.placeOf(state, exciton);
    return elements.overlaps.subarray(place, place + families.length);
  };
  const likeness = (links: Float64Array) =>
    links.reduce((sum, link, family) => sum + link * Math.abs(families[family].reorganization), 0);
  const least = states
    .in(1)
    .map(linksWith)
    .reduce((a, b) => (likeness(b) < likeness(a) ? b : a));
  return likeness(least) > 0 ? least : least.map(() => 0);
}

/**
 * Population that has moved has the lines of its new state, with their Stokes shift at t₂. Of the frequency at which it was
 * excited it remembers the fluctuations that all excitons share.
 */
function addMovedWithin(paths: Paths, term: Term, sources: readonly Opening[], moved: Moved): void {
  const { picture, memory } = paths.setting;
  const { states } = picture;
  const { path } = paths;
  const targets = states
    .in(states.manifoldOf[sources[0].ket])
    .filter((to) => sources.some(({ ket }) => moved(to, ket) > 0));
  if (targets.length === 0) return;
  const { sum, share } = paths.destinationOf(term, targets[0], targets[0]);
  const direction = term.actions[2] === 'Ku' || term.actions[2] === 'Bd' ? 1 : -1;
  withScope((scope) => {
    const windows = uninitialized(scope, 9 * targets.length, memory.last.length);
    targets.forEach((state, place) => writeWindows(windows.rowRange(9 * place, 9), paths, term, state));
    const weights = zeros(scope, sources.length, windows.rows);
    let at = 0;
    for (const { tensor, ket } of sources) {
      for (const target of targets) {
        const arrived = moved(target, ket);
        for (const part of tensor) weights.data[at++] = arrived * part;
      }
    }
    const rows = product(scope, weights, windows);
    sources.forEach(({ line, ket }, source) => {
      path.doorway = paths.doorwayOf(line, ket, ket);
      path.length = memory.last.length;
      path.weight.set([share, 0]);
      writeLogarithms(path.window, rows.rowRange(source, 1).data);
      path.links.set(sharedLinks(paths, line.end).map((link) => direction * link));
      sum.add(path);
    });
  });
}

/** Times since a decay, with their weights, and for each the part of Im G(t₂, t₃) that came before the decay. */
function agesOf({ setting: { picture, memory } }: Paths, fastestLoss: number, accuracy: number) {
  const { middle, last, ofLast, late } = memory;
  const linksAt = (age: number) =>
    picture.families.map(({ lineshape }, family) =>
      adjacentLink(lineshape, age, last, ofLast[family]).map((part, at) => late[family][at] - part),
    );
  const [early, later] = [0.1, 0.5].map((share) => 2 * Math.floor(share * last.length) + 1);
  const probe = ([ages]: readonly Float64Array[]) =>
    Float64Array.from(
      [...ages].flatMap((age) => {
        const phase = linksAt(age).reduce((sum, link) => sum + link[early] + link[later], 0);
        return [Math.cos(phase) + Math.exp(-fastestLoss * (middle - age)), Math.sin(phase)];
      }),
    );
  // A Gauss rule has twice the order of its polynomial.
  const goal = { accuracy: Math.sqrt(accuracy) / 10, leastNorm: 0, noise: 0 };
  const [{ times, edges }] = sampleAdaptively([panelAxis(widening(middle, 30 / middle))], probe, goal).axes;
  return { times, weights: weightsOf(edges!), links: Array.from(times, linksAt) };
}

/** Population that has decayed finds the baths as its excited state left them. That is averaged over the time of decay. */
function addRecovered(paths: Paths, term: Term, sources: readonly Opening[], moved: Moved): void {
  const { picture, memory } = paths.setting;
  const { states, relaxation, tolerance } = picture;
  const { path } = paths;
  const largest = Math.max(
    ...sources.map(({ ket }) => states.in(0).reduce((sum, ground) => sum + moved(ground, ket), 0)),
  );
  if (largest === 0 || term.actions[2][1] === 'd') return;
  const ages = agesOf(
    paths,
    Math.max(...sources.map(({ ket }) => relaxation.losses[ket])),
    Math.min(1, tolerance / largest),
  );
  const meanFactor = memoized(
    (source: number, _end: number) => {
      const weights = ages.weights.map(
        (weight, node) => weight * Math.exp(-relaxation.losses[source] * (memory.middle - ages.times[node])),
      );
      const total = weights.reduce((a, b) => a + b);
      const [mean, factor] = [new Float64Array(path.window.length), new Float64Array(path.window.length)];
      ages.links.forEach((links, node) => {
        factor.fill(0);
        links.forEach((link, family) => {
          for (let at = 1; at < link.length; at += 2) factor[at] -= 2 * path.links[family] * link[at];
        });
        exponentiate(factor);
        for (let at = 0; at < mean.length; at++) mean[at] += (weights[node] / total) * factor[at];
      });
      writeLogarithms(factor, mean);
      return factor;
    },
    (source, end) => source * states.count + end,
  );
  for (const opening of sources) {
    for (const ground of states.in(0).filter((state) => moved(state, opening.ket) > 0)) {
      const { sum, share } = paths.destinationOf(term, ground, ground);
      paths.forEachEnding(term, ground, ground, 0, (ending) => {
        if (paths.weigh(opening, ending, share * moved(ground, opening.ket)) === 0) return;
        path.doorway = paths.doorwayOf(opening.line, ground, ground);
        path.length = memory.last.length;
        paths.writeWindow(path.window, ending, ground, ground, path.length);
        if (path.links.some((link) => link !== 0))
          meanFactor(opening.ket, Math.max(ending.ket, ending.bra)).forEach(
            (part, at) => (path.window[at] += part),
          );
        sum.add(path);
      });
    }
  }
}

export function addMoved(paths: Paths, term: Term, openings: readonly Opening[], moved: Moved): void {
  const { manifoldOf } = paths.setting.picture.states;
  const populations = openings.filter(({ ket, bra }) => ket === bra);
  for (const [manifold, sources] of groupedBy(populations, ({ ket }) => manifoldOf[ket])) {
    addMovedWithin(paths, term, sources, moved);
    if (manifold === 1) addRecovered(paths, term, sources, moved);
  }
}
