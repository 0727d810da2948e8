import { once } from 'node:events';
import { StdioServerTransport, serveStdio } from '@modelcontextprotocol/server/stdio';
import { NEVER_PROMPT } from '../../src/git/probe.js';
import { detachChildren } from '../../src/git/process.js';
import { Agent } from './agent.js';
import { buildServer } from './server.js';

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** A client may have a terminal, but it is drawing on it, and a prompt there would hang the call. */
function keepOffTheTerminal(): void {
  Object.assign(process.env, NEVER_PROMPT);
  // It names the terminal for GnuPG's agent, which is no child of ours.
  delete process.env.GPG_TTY;
  detachChildren();
}

/** Tells when it has closed, for whatever reason: the end of the input, a broken pipe, or a message that is too large. */
class Wire extends StdioServerTransport {
  private readonly closing = new AbortController();
  readonly closed = once(this.closing.signal, 'abort');

  override async close(): Promise<void> {
    await super.close();
    this.closing.abort();
  }
}

/** Serves one client on standard input and output. Resolves once it has gone, and no apply is in hand. */
export async function runMcp(directory: string, version: string): Promise<void> {
  keepOffTheTerminal();
  const agent = new Agent(directory);
  const transport = new Wire();
  const connection = serveStdio(({ era }) => buildServer(agent, { version, era }), {
    transport,
    onerror: ({ message }) => process.stderr.write(`mulligan mcp: ${message}\n`),
  });
  for (const signal of ENDING_SIGNALS) process.on(signal, () => void connection.close());
  await transport.closed;
  await agent.close();
}
