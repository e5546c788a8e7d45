#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { version } from '../../package.json';
import { codeOf, toFailure } from '../api/failure.ts';
import type { RunOptions } from './run.ts';
import type { ServeOptions } from './serve.ts';

const EXIT_FAILED = 1;
const EXIT_BAD_INPUT = 2;

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

/** Each command loads its own code, so that `run` starts quickly and never loads SQLite. */
function describeCommands(): Command {
  const program = new Command('rephase').description('Nonlinear spectroscopy of molecular aggregates.');
  program.version(version).exitOverride();
  program
    .command('run')
    .description('compute a study')
    .argument('<study>', 'a study file (JSON)')
    .option('--out <file>', 'write the result as .json, .csv, .npz or .svg')
    .option('--json', 'print the result as JSON')
    .option('--dataset <name>', 'keep only this dataset')
    .option(
      '--threads <count>',
      'use at most this many processes (default: one per core)',
      wholeNumber(1, 1024),
    )
    .action(async (path: string, options: RunOptions) => (await import('./run.ts')).run(path, options));
  program
    .command('serve')
    .description('host the window on loopback, for a browser')
    .argument('[project]', 'a .rephase file, created if there is none (default: your own project)')
    .option('--port <number>', 'listen on this port (default: any free one)', wholeNumber(0, 65_535))
    .action(async (path: string | undefined, options: ServeOptions) =>
      (await import('./serve.ts')).serve(path, options),
    );
  return program;
}

function report(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  const { code, message } = toFailure(error);
  console.error(`error: ${message}`);
  if (process.env.REPHASE_DEBUG) console.error(error);
  return code === 'invalid-input' || code === 'project' ? EXIT_BAD_INPUT : EXIT_FAILED;
}

// npm runs a script in the package's folder, but the user's paths start where the user is.
const { INIT_CWD, npm_lifecycle_script: script } = process.env;
if (INIT_CWD && script?.startsWith('node dist/cli/')) process.chdir(INIT_CWD);

// A reader such as `head` may leave early, which is no fault.
process.stdout.on('error', (error) => process.exit(codeOf(error) === 'EPIPE' ? 0 : report(error)));

try {
  await describeCommands().parseAsync();
} catch (error) {
  // Not process.exit, which would cut off output that a pipe has not yet taken.
  process.exitCode = report(error);
}
