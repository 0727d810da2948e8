import { readFileSync } from 'node:fs';
import { Command, Option } from 'commander';
import type { Input } from '../../src/bot/messages.js';
import { packagePath } from '../../src/package-root.js';
import { inputFor } from '../terminal/inputs.js';
import type { Options } from '../terminal/options.js';

const EXAMPLES = `
Examples:
  mulligan                          start a conversation
  mulligan undo my last commit      preview it, then ask
  mulligan git reset --hard HEAD~2  preview a git command
  mulligan --yes undo that          put it back without asking
  mulligan help                     what you can ask for

Exit status: 0 plan, done or answer; 1 refusal or error; 2 wrong usage;
3 question.`;

const CONFIG_OPTION = ['--config <file>', 'the config file, if not ./mulligan.yaml'] as const;

const unbundled = async () => (await import('./unbundled.cjs')).default;

/** The command line. Each action loads its own code, so that a request pays for no other command. */
export function buildProgram(write: (output: string) => void): Command {
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string };
  const program = new Command('mulligan')
    .description('Ask git for something in plain words, see the exact result, approve, undo.')
    .usage('[options] [request... | command]')
    .argument('[request]')
    .addOption(new Option('-C, --directory <dir>', 'work in this checkout').conflicts('remote'))
    .option('--remote <url>', 'work on a remote repository, with no checkout')
    .option('--as <email>', 'with --remote: whose commits are "mine"')
    .option('--json', 'print each reply as one JSON object')
    .option('-y, --yes', 'approve the plan; never answers a question')
    .version(version)
    .helpCommand(false)
    .addHelpText('after', EXAMPLES)
    .configureOutput({ writeOut: write, outputError: () => {} })
    .exitOverride();
  const options = (): Options => program.opts<Options>();

  program.hook('preAction', (_, command) => {
    const { as, remote, directory, json, yes } = options();
    if (as !== undefined && remote === undefined) program.error('--as needs --remote');
    if (remote === '') program.error('--remote needs a URL or a path');
    if (command.name() === 'demo' && (remote ?? directory) !== undefined) {
      program.error('demo makes its own repository, so it takes no -C or --remote');
    }
    if (['serve', 'doctor'].includes(command.name()) && (remote ?? directory) !== undefined) {
      program.error(`${command.name()} takes its repositories from --config, not from -C or --remote`);
    }
    if (command.name() === 'mcp' && (remote || json || yes)) program.error('mcp takes no option but -C');
  });
  program.action(async (request: string | undefined) => {
    process.exitCode =
      request === undefined
        ? await (await import('../repl/repl.js')).runRepl(options())
        : await (await import('./one-shot.js')).runOneShot(options(), inputFor(request));
  });
  program
    .command('approve <plan-id>')
    .description('apply a plan that was previewed earlier')
    .action(async (planId: string) => {
      process.exitCode = await (await import('./one-shot.js')).runOneShot(options(), { type: 'approve', planId });
    });
  program
    .command('do <name> [json...]')
    .usage('NAME [JSON]')
    .description('a request by its name, with its arguments as JSON')
    .action(async (name: string, json: string[]) => {
      // Without quotes, the shell splits the JSON. Joined again, it gets an error that says so.
      process.exitCode = await (await import('./do.js')).runDo(options(), name, json.join(' ') || undefined);
    });
  program
    .command('requests')
    .description('list the requests; with --json, their schemas too')
    .action(async () => (await import('./requests.js')).printRequests(options()));
  program
    .command('mcp')
    .description('serve a coding agent, by the Model Context Protocol')
    .action(async () => {
      await (await (await unbundled()).mcp()).runMcp(options().directory ?? '.', version);
      // A fetch that has stalled would keep the process alive.
      process.exit(0);
    });
  program
    .command('understand')
    .description('print the intent of each line of input, as JSON')
    .action(async () => {
      process.exitCode = await (await import('./understand.js')).runUnderstand();
    });
  program
    .command('bisect')
    .description('find the first bad commit; with a command, by running it')
    .usage('[--good REV] [--bad REV] [-- COMMAND...]')
    .argument('[command...]')
    .option('--good <rev>', 'a commit where it still worked')
    .option('--bad <rev>', 'a commit where it is broken (default: the last)')
    .action(async (command: string[], { good, bad }: { good?: string; bad?: string }) => {
      if (command.length > 0 && !good) program.error('a test command needs --good');
      const input: Input =
        good && command.length > 0
          ? { type: 'bisect', good, bad, test: (await import('./bisect.js')).testByCommand(command) }
          : inputFor(good ? `git bisect start ${bad ?? 'HEAD'} ${good}` : 'bisect');
      process.exitCode = await (await import('./one-shot.js')).runOneShot(options(), input);
    });
  program
    .command('demo')
    .description('try it in a scratch repository')
    .action(async () => {
      process.exitCode = await (await import('./demo.js')).runDemo(options());
    });
  program
    .command('serve')
    .description('run the bot for a team, on Slack and Discord')
    .option(...CONFIG_OPTION)
    .action(async ({ config }: { config?: string }) => {
      // A client that was still connecting when the signal came would keep the process alive.
      process.exit(await (await (await unbundled()).serve()).runServe(config));
    });
  program
    .command('doctor')
    .description('check git, the config, each token and each remote')
    .option(...CONFIG_OPTION)
    .action(async ({ config }: { config?: string }) => {
      process.exitCode = await (await (await unbundled()).doctor()).runDoctor(config, options().json);
    });
  return program;
}
