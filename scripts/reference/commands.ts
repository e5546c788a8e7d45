/** The reference of the command line, from the definitions that `--help` prints. */
import { Command } from 'commander';
import { COMMANDS } from '../../src-main/cli/commands.ts';
import { code, escaped, table } from './markdown.ts';

const sentence = (text: string) => escaped(text.charAt(0).toUpperCase() + text.slice(1));

function describe(command: Command, above: string): string[] {
  const name = `${above} ${command.name()}`;
  if (command.commands.length > 0) return command.commands.flatMap((inner) => describe(inner, name));
  const rows = [
    ...command.registeredArguments.map((argument) => [code(argument.name()), sentence(argument.description)]),
    ...command.options.map((option) => [
      code(option.flags),
      sentence(command.createHelp().optionDescription(option)),
    ]),
  ];
  return [
    `## ${name}`,
    `${code(`${name} ${command.usage()}`)}: ${escaped(command.description())}.`,
    table(['Argument', 'Meaning'], rows),
  ];
}

export async function describeCommands(): Promise<string[]> {
  const blocks: string[] = [];
  for (const [name, summary, load] of COMMANDS) {
    const command = new Command(name).description(summary);
    (await load()).define(command);
    blocks.push(...describe(command, 'rephase'));
  }
  return blocks;
}
