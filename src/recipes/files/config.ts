import type { Offer } from '../../resolvers/questions.js';
import { checkedValue, configCommand, SETTINGS } from '../../resolvers/settings.js';
import { Refusal } from '../../text/problem.js';
import type { Recipe } from '../recipe.js';

/** Sets a value in a checkout. Every other request about settings is an answer. */
export const config: Recipe = {
  duringConflict: true,
  async plan({ intent, draft, report }) {
    const { setting } = intent;
    if (setting?.value === undefined)
      throw new Refusal('That names no value to set.', 'Say "show my settings" to see them.');
    const { key, global } = setting;
    const { name, about } = SETTINGS[key];
    const value = checkedValue(key, setting.value);
    const [local, old] = [draft.setting(`local:${name}`).at(-1), draft.config.get(name)];
    draft.setSetting(`${global ? 'global' : 'local'}:${name}`, [value]);

    const offers: Offer[] = [];
    const inScope = (everywhere: boolean): typeof intent => ({
      ...intent,
      setting: { ...setting, global: everywhere },
    });
    report.note(`That is ${about}. ${old === undefined ? 'It is not set now.' : `It is "${old}" now.`}`);
    if (setting.global === undefined)
      offers.push({ label: 'Set it for all my repositories', instead: [inScope(true)] });
    if (global && local !== undefined && local !== value) {
      report.note(`This repository has its own value, "${local}", which still wins here.`);
      offers.push({ label: 'Change it here too', instead: [intent, inScope(false)] });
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
      commands: [configCommand(setting)],
      offers,
    };
  },
};
