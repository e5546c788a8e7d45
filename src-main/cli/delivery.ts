import type { Command } from 'commander';
import type { Result } from '../../src-core/data/result.ts';
import { encodeJson } from '../../src-core/formats/json.ts';
import { Refusal } from '../api/failure.ts';
import { type Inputs, prepareOutput } from './output-file.ts';
import { prepareCircuits } from './circuit-files.ts';
import { plain, print } from './print.ts';
import { summarize } from './summary.ts';

export interface DeliveryOptions {
  readonly out?: string;
  readonly json?: boolean;
  readonly dataset?: string;
  readonly circuits?: string;
}

export function defineDelivery(command: Command): Command {
  return command
    .option('--out <file>', 'write the result as .json, .csv, .npz or .svg')
    .option('--json', 'print the result as JSON')
    .option('--dataset <name>', 'keep only this dataset')
    .option('--circuits <folder>', "write a circuit method's circuits as OpenQASM and SVG");
}

/** Only the run tells which datasets there are. A wrong name keeps them all, so that its work is not lost. */
function keepDataset(result: Result, name: string): Result {
  const datasets = result.datasets.filter((dataset) => dataset.name === name);
  return datasets.length > 0 ? { ...result, datasets } : result;
}

/** Refuses a bad `--out` now, before any time is spent, and returns the function that writes or prints a result. */
export function prepareDelivery(
  inputs: Inputs,
  { out, json, dataset, circuits }: DeliveryOptions,
): (whole: Result) => Promise<void> {
  const write = out === undefined ? undefined : prepareOutput(out, inputs);
  const writeCircuits = circuits === undefined ? undefined : prepareCircuits(circuits, inputs);
  return async (whole) => {
    const result = dataset === undefined ? whole : keepDataset(whole, dataset);
    for (const warning of result.warnings) console.error(plain(`warning: ${warning}`));
    write?.(result);
    if (json) await print(encodeJson(result));
    else if (!write) await print([plain(summarize(result))]);
    await writeCircuits?.(whole);
    if (dataset !== undefined && result === whole) {
      const names = whole.datasets.map(({ name }) => name).join(', ');
      throw new Refusal('invalid-input', `--dataset ${dataset}: there is none, so all were kept: ${names}.`);
    }
  };
}
