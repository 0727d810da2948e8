import fs from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package-root.js';
import { findSecrets, maskSecrets } from '../../src/text/secrets.js';

// Put together here, so that no scanner takes this file for a leak.
const made = (length: number) => 'aB3dE6gH9jK2mN5pQ8sT1vW4yZ7'.repeat(9).slice(0, length);
const HEX = '3f2a9c1d'.repeat(5);
const keyLine = (edge: string, kind = 'OPENSSH ') => `-----${edge} ${kind}PRIVATE KEY-----`;

test.each([
  ['a GitHub token', `ghp_${made(36)}`],
  ['a GitHub token', `ghs_${made(36)}`],
  ['a GitHub token', `github_pat_${made(22)}_${made(59)}`],
  ['a GitLab token', `glpat-${made(20)}`],
  ['an Atlassian token', `ATATT${made(100)}=${made(8)}`],
  ['a Slack token', `xoxb-${'1'.repeat(12)}-${'2'.repeat(12)}-${made(24)}`],
  ['a Slack token', `xapp-1-A0123-4567-${HEX}`],
  ['a Discord token', `M${made(25)}.${made(6)}.${made(38)}`],
  ['an AWS key', `AKIA${made(16).toUpperCase()}`],
  ['a Google key', `AIza${made(35)}`],
  ['a Stripe key', `sk_live_${made(24)}`],
  ['an npm token', `npm_${made(36)}`],
  ['an API key', `sk-${made(48)}`],
  ['an API key', `sk-proj-${made(20)}_${made(20)}-${made(20)}`],
  ['a JSON web token', `eyJ${made(17)}.eyJ${made(40)}.${made(43)}`],
  ['a Telegram token', `123456789:AA${made(33)}`],
  ['a SendGrid key', `SG.${made(22)}.${made(43)}`],
  ['a PyPI token', `pypi-Ag${made(60)}`],
  ['a Docker token', `dckr_pat_${made(27)}`],
  ['a Hugging Face token', `hf_${made(34)}`],
  ['a DigitalOcean token', `dop_v1_${HEX}${HEX.slice(16)}`],
  ['a Shopify token', `shpat_${HEX.slice(8)}`],
  ['a Vault token', `hvs.${made(24)}`],
  ['a private key', [keyLine('BEGIN'), made(70), made(70), 'AQ==', keyLine('END')].join('\n')],
  ['a private key', [keyLine('BEGIN', 'RSA '), 'Proc-Type: 4,ENCRYPTED', made(64), keyLine('END', 'RSA ')].join('\\n')],
  ['a private key', [keyLine('BEGIN', ''), made(64), made(64)].join(' ')],
])('finds %s, whatever is around it (%#)', (kind, secret) => {
  for (const around of ['§', 'I pushed § by mistake', 'search for "§".', 'KEY=§', '(`§`)', 'branch fix/§, please']) {
    const text = around.replace('§', secret);
    expect(maskSecrets(text)).toBe(around.replace('§', '[hidden]'));
    expect(findSecrets(text).map((found) => found.kind)).toEqual([kind]);
  }
});

test.each([
  ['clone https://dana:§@example.invalid/app.git now', ['swordfish', 'p@ss:w0rd', 'a%2Fb', 'ab/cd+ef', '123456', 'x']],
  ['postgres://app:§@db:5432/shop and mail dana@example.invalid', ['swordfish']],
  ['redis://:§@db', ['swordfish']],
  ['https://§@example.invalid/app.git', [HEX]],
  ['https://§:x-oauth-basic@example.invalid/app.git', [HEX]],
  ['https://example.invalid/app.git?private_token=§', [made(20)]],
  ['https://hooks.slack.com/§', [`services/T0123/B0123/${made(24)}`]],
  [
    'my password is §',
    ['hunter2', 'swordfish', 'Tr0ub4dor&3', 'correct-horse-battery', '123456', 'abc12345', 'S3cret!'],
  ],
  ['push it, my GitHub password is §, thanks', ['swordfish', 'hunter2']],
  ['the password for the server was § and I committed it', ['hunter2', '$ecr3t']],
  ['my passphrase is "§"', ['correct horse battery staple']],
  ['I committed the password § to main', ['hunter2', 'P@ssw0rd']],
  ['log in with password "§"', ['swordfish']],
  ['Password: §', ['hunter2']],
  ['find DB_PASSWORD=§ in the history', ['swordfish', 'hunter2', HEX, 'my.Pa55']],
  ['{"password": "§"}', ['swordfish']],
  ['run it with --password §', ['swordfish']],
  ['my token is §', [HEX, made(24), '123e4567-e89b-12d3-a456-426614174000']],
  ['the api key is §.', [HEX, made(24)]],
  ['aws_secret_access_key = §', [`${made(13)}/${made(7)}/${made(18)}`]],
  ['Authorization: Bearer §', [made(30)]],
  ['Authorization: Basic §', [`${made(22)}==`]],
  ['§', [made(64), `${made(22)}==`]],
])('finds it in %s', (around, secrets) => {
  for (const secret of secrets)
    expect(maskSecrets(around.replace('§', () => secret))).toBe(around.replace('§', '[hidden]'));
});

test.each([
  HEX,
  `revert ${HEX} and ${HEX}${HEX.slice(0, 24)}`,
  `the commit with the token is ${HEX}`,
  'the one that leaked the password is 3f2a9c1',
  'drop the password 3f2a9c1',
  'switch to sk-learn-upgrade-to-the-newest-version-2',
  'merge fix/token-refresh-for-oauth2 into feature/password-reset-v2',
  'delete the branch ghp_pages and npm_config_cleanup',
  'rename password to password2',
  'create a branch from token JIRA-1234-refresh',
  'my password is in the last commit',
  'my password is wrong',
  'my password is exposed!',
  'my password was committed, help',
  'our token is still there',
  'the file with the password is config/db.yml',
  'the file with my password is .env',
  'the branch with the password is release-2',
  'the password is HEAD~2',
  'commit with message "Warn when the password is weak"',
  'commit -m "Ask for the password" -m "It was never asked for"',
  'commit with message "password: hash with argon2"',
  'commit with message "Hash the password sha256 style"',
  'reword it to "token: refresh-before-expiry"',
  'search for "password="',
  `search for "${keyLine('BEGIN')}"`,
  'PASSWORD=$DB_PASSWORD, token = getToken(user), secret: process.env.SECRET_1, password=<yours>',
  'https://dana:$TOKEN@example.invalid/app.git',
  'ssh://git@example.invalid:2222/app.git, git@example.invalid:dana/app.git',
  'https://example.invalid:8443/@dana/app',
  'use bearer authentication everywhere',
  'src/Components/Button2/IndexTestHelpers/Snapshots',
])('leaves alone: %s', (text) => expect(maskSecrets(text)).toBe(text));

test('masks each of several, and nothing more the second time', () => {
  const masked = maskSecrets(`password=hunter2 token=ghp_${made(36)} https://a:b1@host`);
  expect(masked).toBe('password=[hidden] token=[hidden] https://a:[hidden]@host');
  expect(findSecrets(masked)).toEqual([]);
});

test('finds none in the sentences that the classifier is trained on', () => {
  const folder = packagePath('data', 'utterances');
  const lines = fs.readdirSync(folder).flatMap((name) => fs.readFileSync(`${folder}/${name}`, 'utf8').split('\n'));
  expect(lines.length).toBeGreaterThan(1000);
  expect(lines.filter((line) => findSecrets(line).length > 0)).toEqual([]);
});
