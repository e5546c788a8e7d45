import type { Dataset } from '../../../src-core/data/result.ts';
import { DIAGONAL_CUTS, LINE_CUT, STRAIGHT_CUTS } from './cut-tools.ts';
import { BEATING, CENTRE_LINE, PEAK_TRACES } from './time-tools.ts';
import type { Tool } from './tool.ts';

const TOOLS: readonly Tool[] = [STRAIGHT_CUTS, DIAGONAL_CUTS, LINE_CUT, PEAK_TRACES, BEATING, CENTRE_LINE];

/** The analyses offered for a dataset that is drawn as a map. */
export function toolsFor(dataset: Dataset): Tool[] {
  return TOOLS.filter((tool) => tool.suits(dataset));
}
