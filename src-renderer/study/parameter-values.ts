import { tickStep } from 'd3-array';

const SLIDER_STEPS = 200;

export interface SliderRange {
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

/** A parameter's own bounds; where one is missing, the slider reaches as far beyond `centre` as zero is from it. */
export function sliderRange(centre: number, lowest?: number, highest?: number): SliderRange {
  const reach = Math.abs(centre) || 1;
  const min = lowest ?? Math.min(centre, highest ?? centre) - reach;
  const max = highest ?? Math.max(centre, min) + reach;
  return { min, max, step: max > min ? tickStep(min, max, SLIDER_STEPS) : 1 };
}

/** What was typed into a parameter's field: a number, or else an expression for the engine to judge. */
export function readValue(text: string): number | string {
  const plain = text.trim().replaceAll('−', '-');
  return plain !== '' && Number.isFinite(Number(plain)) ? Number(plain) : plain;
}

function memberOf(value: unknown, key: string): unknown {
  return typeof value === 'object' && value !== null ? Reflect.get(value, key) : undefined;
}

/** A parameter's value as written, even in a study that is not valid. */
export function valueIn(study: unknown, name: string): number | string | undefined {
  const given = memberOf(memberOf(study, 'parameters'), name);
  const value = memberOf(given, 'value') ?? given;
  return typeof value === 'number' || typeof value === 'string' ? value : undefined;
}
