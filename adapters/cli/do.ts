import type { Input } from '../../src/bot/messages.js';
import { nearNames } from '../../src/resolvers/near-names.js';
import { isRequestName, SPECS, type StepInput } from '../../src/specs/specs.js';
import { causeOf, Problem } from '../../src/text/problem.js';
import type { Options } from '../terminal/options.js';
import { EXIT_STATUS, failureReply, printReply } from '../terminal/output.js';
import { runOneShot } from './one-shot.js';

function unknownRequest(name: string): Problem {
  const [near] = nearNames(
    name,
    SPECS.map((spec) => spec.name),
  );
  return new Problem(
    `There is no request called "${name}".${near ? ` Did you mean ${near}?` : ''}`,
    'Run `mulligan requests` to list them.',
  );
}

function parsedArguments(name: string, json: string): unknown {
  try {
    return JSON.parse(json);
  } catch (error) {
    throw new Problem(
      `The arguments of ${name} are not JSON: ${causeOf(error)}`,
      `Give one object, quoted for the shell, such as: mulligan do undo_commits '{"count": 2}'`,
    );
  }
}

function requestInput(name: string, json: string): Input {
  if (!isRequestName(name)) throw unknownRequest(name);
  // The bot checks the arguments, once it has masked any secret in them.
  return { type: 'request', steps: [{ name, args: parsedArguments(name, json) } as StepInput] };
}

/** One request without words. Returns the exit status. */
export async function runDo(options: Options, name: string, json = '{}'): Promise<number> {
  let input: Input;
  try {
    input = requestInput(name, json);
  } catch (failure) {
    printReply(failureReply(failure), { json: options.json });
    return EXIT_STATUS.error;
  }
  return runOneShot(options, input);
}
