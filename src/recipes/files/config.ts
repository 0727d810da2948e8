import { showSettings } from '../../answers/settings.js';
import type { Offer } from '../../resolvers/questions.js';
import { checkedValue, configCommand, KNOWN_SETTINGS } from '../../specs/setting-keys.js';
import { Refusal } from '../../text/problem.js';
import type { Handler } from '../recipe.js';

export const config: Handler<'config'> = async (context, args) => {
  const { draft, report } = context;
  const { key, global } = args;
  if (args.value === undefined) return showSettings(context, args);
  if (!key) throw new Refusal('That names no setting to change.', 'Say "show my settings" to see them.');
  const { name, about } = KNOWN_SETTINGS[key];
  const value = checkedValue(key, args.value);
  const [local, old] = [draft.setting(`local:${name}`).at(-1), draft.config.get(name)];
  draft.setSetting(`${global ? 'global' : 'local'}:${name}`, [value]);

  const offers: Offer[] = [];
  report.note(`That is ${about}. ${old === undefined ? 'It is not set now.' : `It is "${old}" now.`}`);
  if (global === undefined) offers.push({ label: 'Set it for all my repositories', with: { global: true } });
  if (global && local !== undefined && local !== value) {
    report.note(`This repository has its own value, "${local}", which still wins here.`);
    offers.push({ label: 'Change it here too', first: [{ name: 'config', args }], with: { global: false } });
  }
  if (key === 'name' || key === 'email') report.note('Commits that are already made keep their author.');
  if (key === 'default_branch')
    report.note(
      global ? 'No existing branch is renamed.' : 'It only has an effect when set for all your repositories.',
    );
  if (key === 'pull_mode' && draft.config.get('pull.ff') === 'only')
    report.note('You also have pull.ff set to only, which wins over this.');
  return {
    summary: `set ${name} to "${value}" for ${global ? 'all your repositories' : 'this repository'}`,
    commands: [configCommand(args)],
    offers,
  };
};
