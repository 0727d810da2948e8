import { TOKEN as DISCORD_TOKEN } from '../discord/fake-rest.js';
import { BOT_TOKEN, SIGNING_SECRET } from '../slack/fake-slack.js';
import { flakyRemote } from '../support/flaky-remote.js';
import type { World } from '../support/world.js';
import { discordChat, slackChat } from './both-chats.js';
import { configure, platforms, start } from './process.js';

/** The real command with both platforms and a remote that can fail. Everyone writes, and every commit is theirs. */
export async function restartableServer(world: World, { people = 2, stallSeconds = 30 } = {}) {
  const [{ slack, discord, endpoints }, remote] = [await platforms(), await flakyRemote(world)];
  const numbers = Array.from({ length: people }, (_, i) => i + 1);
  const config = configure(
    world,
    `repos:
  shop: { url: "${remote.url}", channels: [slack:C1, slack:C2, discord:100], writers: "*" }
people:
${numbers.map((n) => `  p${n}: { name: P${n}, emails: [p${n}@example.com, me@example.com], slack: U${n}, discord: ${n} }`).join('\n')}
`,
    { SLACK_BOT_TOKEN: BOT_TOKEN, SLACK_SIGNING_SECRET: SIGNING_SECRET, DISCORD_TOKEN },
  );
  const env = { ...endpoints, MULLIGAN_STATE_DIR: world.stateDirectory, MULLIGAN_STALL_SECONDS: String(stallSeconds) };
  const server = {
    slack,
    remote,
    chats: { slack: slackChat(slack), discord: discordChat(discord) },
    process: start(world, ['serve', '--config', config], env),
    logs: [] as string[],
    async ready() {
      slack.eventsUrl = `http://127.0.0.1:${(await server.process.logged('Listening')).port}/slack/events`;
      await server.process.logged('Ready');
      return server;
    },
    async stop(signal: NodeJS.Signals) {
      server.process.child.kill(signal);
      const ended = await server.process.ended;
      server.logs.push(ended.stdout + ended.stderr);
      return ended;
    },
    startAgain() {
      server.process = start(world, ['serve', '--config', config], env);
      return server.ready();
    },
  };
  return server.ready();
}
