import type { Tool, ToolAnnotations } from '@modelcontextprotocol/server';
import { type RequestName, SPECS } from '../../src/specs/specs.js';
import { Problem } from '../../src/text/problem.js';
import { toolSchemaOf } from './tool-schema.js';

/** Listed by name, so that a new request claims nothing until someone has checked that it never fetches. */
const NEVER_FETCH: readonly RequestName[] = ['status', 'blame', 'list_branches', 'explain', 'help', 'unsupported'];

const ONLY_READS: ToolAnnotations = { readOnlyHint: true, openWorldHint: false };
/** A preview stores objects and a plan, and a fetch moves remote-tracking branches. Neither touches anyone's work. */
const MAY_FETCH: ToolAnnotations = { readOnlyHint: false, destructiveHint: false };

const BY_ID = {
  approve: {
    description:
      'Carry out a previewed plan. The only tool that changes branches, files or the remote. The user may be asked first. Refused if the repository has moved since the preview.',
    argument: 'plan',
    meaning: 'plan.id from a preview',
    annotations: { readOnlyHint: false, destructiveHint: true, idempotentHint: true, openWorldHint: true },
  },
  choose: {
    description: "Take one of a reply's choices. Like a request, it only previews or answers.",
    argument: 'choice',
    meaning: "The choice's id",
    annotations: MAY_FETCH,
  },
} as const;

/** The details link to other pages of the docs, which an agent cannot open. */
const withoutLinks = (markdown: string): string => markdown.replace(/\[([^\]]+)\]\([^)]+\)/g, '$1');

export function listTools(): Tool[] {
  return [
    ...SPECS.map(({ name, summary, details }) => ({
      name,
      description: `${summary}. ${withoutLinks(details)}`,
      inputSchema: toolSchemaOf(name),
      annotations: NEVER_FETCH.includes(name) ? ONLY_READS : MAY_FETCH,
    })),
    ...Object.entries(BY_ID).map(
      ([name, { description, argument, meaning, annotations }]): Tool => ({
        name,
        description,
        inputSchema: {
          type: 'object',
          properties: { [argument]: { type: 'string', description: meaning } },
          required: [argument],
          additionalProperties: false,
        },
        annotations,
      }),
    ),
  ];
}

/** The one argument of `approve` or `choose`. Any other is an error, as it is for a request. */
export function idIn(tool: keyof typeof BY_ID, args: object): string {
  const { argument } = BY_ID[tool];
  const { [argument]: id, ...others } = args as Record<string, unknown>;
  const faults = Object.keys(others).map((key) => `${key}: there is no such argument`);
  if (typeof id !== 'string') faults.push(`${argument}: expected an id, as a string`);
  else if (faults.length === 0) return id;
  throw new Problem(`${tool} cannot take those arguments.\n${faults.join('\n')}`, `It takes ${argument}.`);
}
