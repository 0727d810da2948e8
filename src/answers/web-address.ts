import { withScheme } from '../git/address.js';

export interface Proposal {
  branch: string;
  base: string;
}

/** The project's page for a remote's URL, with no user, password or query. Undefined for a path or an SSH alias. */
function projectPage(remoteUrl: string): URL | undefined {
  const url = withScheme(remoteUrl);
  if (!URL.canParse(url)) return undefined;
  const { protocol, host, hostname, pathname } = new URL(url);
  const isWeb = protocol === 'https:' || protocol === 'http:';
  if (!isWeb && !(['ssh:', 'git:'].includes(protocol) && hostname.includes('.'))) return undefined;
  const site = isWeb ? `${protocol}//${host}` : `https://${hostname.replace(/^(alt)?ssh\./, '')}`;
  const page = `${site}${pathname.replace(/(\.git)?\/*$/, '')}`;
  return URL.canParse(page) ? new URL(page) : undefined;
}

/** Where to open a pull request: the form itself on hosts whose addresses are known, else the project's likely page. */
export function pullRequestPage(
  remoteUrl: string,
  { branch, base }: Proposal,
): { address: string; isForm: boolean } | undefined {
  const page = projectPage(remoteUrl);
  if (!page) return undefined;
  const inPath = (name: string): string => name.split('/').map(encodeURIComponent).join('/');
  const comparison = `compare/${inPath(base)}...${inPath(branch)}`;
  const gitLabQuery = { 'merge_request[source_branch]': branch, 'merge_request[target_branch]': base };
  const forms: [RegExp, string][] = [
    [/^github\./, `${comparison}?expand=1`],
    [/^gitlab\./, `-/merge_requests/new?${new URLSearchParams(gitLabQuery)}`],
    [/^bitbucket\.org$/, `pull-requests/new?${new URLSearchParams({ source: branch, dest: base })}`],
    [/^(codeberg\.org$|gitea\.|forgejo\.)/, comparison],
  ];
  const form = forms.find(([host]) => host.test(page.hostname))?.[1];
  return { address: form ? `${page.href}/${form}` : page.href, isForm: form !== undefined };
}
