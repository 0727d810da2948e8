import { Client, type ElicitResult } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { expect, onTestFinished } from 'vitest';
import type { ReplyObject } from '../../adapters/terminal/reply-forms.js';
import type { World } from '../support/world.js';
import { MAIN } from '../terminal/command.js';

export const REVISIONS = ['2025-11-25', '2026-07-28'] as const;

interface Setup {
  revision?: (typeof REVISIONS)[number];
  /** The person at the client. Without one, the client cannot ask. */
  user?: (message: string) => ElicitResult['action'];
  directory?: string;
  stateDirectory?: string;
}

/** The SDK's own client, on the built command. */
export async function connect(world: World, setup: Setup = {}) {
  const { revision = REVISIONS[0], user, directory = world.checkout, stateDirectory = world.stateDirectory } = setup;
  const client = new Client(
    { name: 'test', version: '1' },
    {
      capabilities: user ? { elicitation: {} } : {},
      ...(revision === '2026-07-28' && { versionNegotiation: { mode: 'auto' } }),
    },
  );
  const shown: string[] = [];
  const faults: Error[] = [];
  if (user)
    client.setRequestHandler('elicitation/create', ({ params: { message } }) => {
      shown.push(message);
      const action = user(message);
      return action === 'accept' ? { action, content: {} } : { action };
    });
  client.onerror = (fault) => faults.push(fault);
  await client.connect(
    new StdioClientTransport({
      command: process.execPath,
      args: [MAIN, '-C', directory, 'mcp'],
      env: { GIT_CONFIG_NOSYSTEM: '1', MULLIGAN_STATE_DIR: stateDirectory },
    }),
  );
  onTestFinished(() => client.close());
  expect(client.getNegotiatedProtocolVersion()).toBe(revision);

  async function use(name: string, args = {}, options?: Parameters<Client['callTool']>[1]) {
    const { structuredContent, content, isError } = await client.callTool({ name, arguments: args }, options);
    const reply = structuredContent as ReplyObject;
    expect(content.map((part) => part.type === 'text' && JSON.parse(part.text))).toEqual([reply]);
    expect(isError).toBe(['error', 'refusal'].includes(reply.kind));
    expect(faults).toEqual([]);
    return { ...reply, text: reply.text.replace(/\s+/g, ' ') };
  }
  return {
    client,
    shown,
    use,
    /** The arguments that approve it. */
    async preview(name: string, args = {}) {
      const { kind, plan, text } = await use(name, args);
      expect(kind, text).toBe('plan');
      return { plan: plan?.id };
    },
  };
}
