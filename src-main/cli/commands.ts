import type { Command } from 'commander';

/** A command's file exports `define`, which gives the command its arguments, options and action. */
interface CommandModule {
  define(command: Command): void;
}

type CommandEntry = readonly [name: string, summary: string, load: () => Promise<CommandModule>];

/** In the order of `--help`. Only the command in use is loaded, so that each starts quickly. */
export const COMMANDS: readonly CommandEntry[] = [
  ['run', 'compute a study', () => import('./run.ts')],
  ['merge', 'join the parts that "run --shard" wrote', () => import('./merge.ts')],
  ['cluster', 'set up Slurm clusters, or write a batch script', () => import('./cluster.ts')],
  ['read', 'say what an instrument file holds; convert or prepare it', () => import('./read.ts')],
  ['fit', 'fit studies to measurements, or propose a fit for a spectrum', () => import('./fit.ts')],
  ['build', 'print a study of a dimer, chain, ring, helix, lattice or PDB file', () => import('./build.ts')],
  ['import', "print another program's input as a study", () => import('./import.ts')],
  ['excitons', "list the excitons of a study's aggregate", () => import('./excitons.ts')],
  ['diagrams', "list or draw a study's Feynman diagrams", () => import('./diagrams.ts')],
  ['equations', "print an atom's Bloch equations as LaTeX", () => import('./equations.ts')],
  ['analyse', 'take cuts, traces, beats, slopes or differences of a result', () => import('./analyse.ts')],
  ['list', 'list what a project holds', () => import('./list.ts')],
  ['export', 'write a result or a study of a project', () => import('./export.ts')],
  ['share', 'save a copy of a project, with or without results', () => import('./share.ts')],
  ['serve', 'host the window on loopback, for a browser', () => import('./serve.ts')],
];
