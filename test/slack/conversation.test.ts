import { describe, expect, test } from 'vitest';
import { teamFor } from '../support/team.js';
import { World } from '../support/world.js';
import { connect, MODES, type Mode } from './connect.js';
import { FakeSlack, type Posted } from './fake-slack.js';
import { liveParts, nodesIn, wordsIn } from './limits.js';

const REQUEST = 'undo my last two commits but keep them on a branch';
const TWO_PUSHED =
  "git switch --quiet --create topic; save a.txt 'Add a'; save b.txt 'Add b'; git push --quiet -u origin topic";

const labelsOn = ({ blocks }: Posted) => nodesIn(blocks).flatMap(({ value, text }) => (value ? [text.text] : []));

/** The real adapter, team and remote. */
async function workspace(mode: Mode, script = TWO_PUSHED) {
  const world = World.create(script);
  const slack = await FakeSlack.start();
  const boot = async () => {
    const { team } = teamFor(world);
    return { team, ...(await connect(slack, mode, team.receive)) };
  };
  let running = await boot();
  return {
    world,
    slack,
    branches: () => world.snapshot().origin,
    /** The newest message, once the bot has finished with what was sent. */
    async after(sent: Promise<unknown>) {
      await sent;
      await running.settled();
      return structuredClone(slack.messages.at(-1) as Posted);
    },
    async restart() {
      await running.connection.close();
      await running.team.close();
      running = await boot();
    },
  };
}

describe.each(MODES)('over %s', (mode) => {
  test('a mention moves the remote branch, and Undo moves it back', async () => {
    const { world, slack, branches, after } = await workspace(mode);
    const before = branches();
    const mention = await slack.mention('U1', REQUEST);
    const preview = await after(mention.again());
    expect(slack.messages).toMatchObject([{ thread_ts: mention.ts }]);
    expect(labelsOn(preview)).toEqual(['Approve', 'Cancel']);
    expect(preview.blocks.find(({ type }) => type === 'image').alt_text).toContain('topic');
    expect(slack.uploads[0]?.bytes?.toString('latin1', 1, 4)).toBe('PNG');

    expect(await after(slack.press('U9', preview, 'Approve'))).toMatchObject({ onlyFor: 'U9', thread_ts: mention.ts });
    expect(branches()).toEqual(before);

    await after(Promise.all([slack.press('U1', preview, 'Approve'), slack.press('U1', preview, 'Approve')]));
    const done = await slack.shown('Approved by Me');
    expect(slack.messages.filter(({ onlyFor }) => !onlyFor)).toMatchObject([{ ts: preview.ts }]);
    expect(labelsOn(done)).toEqual(['Undo']);
    const { 'refs/heads/topic': topic, 'refs/heads/main': _, ...kept } = branches();
    expect(topic).toBe(world.sh('git rev-parse HEAD~2'));
    expect(Object.values(kept)).toEqual([before['refs/heads/topic']]);

    const undoing = await after(slack.press('U1', done, 'Undo'));
    expect(branches()['refs/heads/topic']).toBe(topic);
    await after(slack.press('U1', undoing, 'Approve'));
    expect(branches()).toEqual(before);
  });

  test("a command's buttons work after a restart, through a failed upload and a rate limit", async () => {
    const { world, slack, branches, after, restart } = await workspace(mode);
    slack.fail('files.getUploadURLExternal', 'file_uploads_disabled');
    const preview = await after(slack.command('U1', REQUEST));
    expect(preview.thread_ts).toBe(slack.messages[0]?.ts);
    expect(preview.blocks.map(({ type }) => type)).not.toContain('image');
    expect(wordsIn(preview.blocks)).toMatch(/Before[\s\S]*Add b[\s\S]*After/);

    await restart();
    slack.fail('chat.update', 429);
    const done = await after(slack.press('U1', preview, 'Approve'));
    expect([done.ts, labelsOn(done)]).toEqual([preview.ts, ['Undo']]);
    expect(branches()['refs/heads/topic']).toBe(world.sh('git rev-parse HEAD~2'));
  });

  test('a stale plan changes nothing', async () => {
    const { world, slack, branches, after } = await workspace(mode);
    const preview = await after(slack.mention('U1', REQUEST));
    world.sh("colleague save c.txt 'Add c'; git push --quiet");
    const moved = branches();
    const answer = await after(slack.press('U1', preview, 'Approve'));
    expect(branches()).toEqual(moved);
    expect(answer.text).toMatch(/changed|moved/);
    expect(labelsOn(answer)).not.toContain('Undo');
  });
});

test('a direct message that is also a mention gets one answer, and a plain "yes" approves it', async () => {
  const { world, slack, branches, after } = await workspace('socket');
  const { ts } = await slack.directMessage('U1', `<@UBOT> ${REQUEST}`);
  await after(slack.mention('U1', REQUEST, { channel: 'D1', ts }));
  expect(slack.messages).toMatchObject([{ channel: 'D1', thread_ts: undefined }]);
  await after(slack.directMessage('U1', 'yes'));
  expect(branches()['refs/heads/topic']).toBe(world.sh('git rev-parse HEAD~2'));
  expect((await after(slack.directMessage('U9', REQUEST, { channel: 'D9' }))).text).toContain('writers');
});

test('commit subjects stay text', async () => {
  const subject = '<!channel> <@U3> ``` *a* <https://a.example|b> &amp;';
  const { slack, after } = await workspace('socket', `save a.txt '${subject}'; git push --quiet`);
  await after(slack.mention('U1', 'show the last 3 commits'));
  expect(wordsIn((await after(slack.mention('U1', 'list the branches'))).blocks)).toContain('<!channel> <@U3>');
  expect(slack.messages).toHaveLength(2);
  expect(slack.calls.flatMap(({ args }) => liveParts(args))).toEqual([]);
});
