#!/usr/bin/env node
import module from 'node:module';
import { Command, CommanderError } from 'commander';
import { ENGINE_VERSION } from '../../src-core/study/version.ts';
import { codeOf, toFailure } from '../api/failure.ts';
import { COMMANDS } from './commands.ts';
import { plain } from './print.ts';

const EXIT_FAILED = 1;
const EXIT_BAD_INPUT = 2;
/** What a shell reports after Ctrl+C. */
const EXIT_STOPPED = 130;

async function describeProgram(words: readonly string[]): Promise<Command> {
  const program = new Command('rephase').description('Nonlinear spectroscopy of molecular aggregates.');
  // The details of the commands that are not loaded are unknown, so the list shows names alone.
  program.configureHelp({ subcommandTerm: (command) => command.name() });
  program.version(ENGINE_VERSION).exitOverride();
  const wanted = words.find((word) => word !== 'help' && !word.startsWith('-'));
  for (const [name, summary, load] of COMMANDS) {
    const command = program.command(name).description(summary);
    if (name === wanted) (await load()).define(command);
  }
  return program;
}

function report(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  const { code, message } = toFailure(error);
  console.error(plain(code === 'cancelled' ? message : `error: ${message}`));
  if (code === 'cancelled') return EXIT_STOPPED;
  if (process.env.REPHASE_DEBUG) console.error(error);
  return code === 'invalid-input' || code === 'project' ? EXIT_BAD_INPUT : EXIT_FAILED;
}

// Node 22 and later keep compiled code between starts, which a small study notices.
module.enableCompileCache?.();

// npm runs a script in the package's folder, but the user's paths start where the user is.
const { INIT_CWD, npm_lifecycle_script: script } = process.env;
if (INIT_CWD && script?.startsWith('node dist/cli/')) process.chdir(INIT_CWD);

// A reader such as `head` may leave early, which is no fault.
process.stdout.on('error', (error) => process.exit(codeOf(error) === 'EPIPE' ? 0 : report(error)));

try {
  const program = await describeProgram(process.argv.slice(2));
  await program.parseAsync();
} catch (error) {
  // Not process.exit, which would cut off output that a pipe has not yet taken.
  process.exitCode = report(error);
}
