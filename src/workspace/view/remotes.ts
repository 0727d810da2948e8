import picomatch from 'picomatch';
import { isSameRepository, publicUrl } from '../../git/address.js';
import type { Config } from '../../git/config.js';
import {
  BRANCHES,
  branchRef,
  isBranch,
  isTracking,
  type ObjectId,
  REMOTES,
  type RefName,
  shortName,
  trackingRef,
} from '../../git/names.js';
import type { RefList } from '../../git/ref-files.js';
import { inFull, isExcluded, parseRefspec, type Refspec, translate } from '../../git/refspec.js';
import { fetchUrl, type PushTarget, pushTargets, THIS_REPOSITORY, unnamedRemotes } from '../../git/remote-urls.js';
import { HOSTED_REMOTE } from '../../plan/plan.js';

export interface Hosting {
  defaultBranch: RefName | null;
  /** Globs of branch names. */
  protectedBranches: readonly string[];
}

export interface RemoteBranch {
  /** A configured name, or a URL or path without its credentials. */
  remote: string;
  /** Its name on the remote. */
  ref: RefName;
  /** Its remote-tracking ref. If git keeps none for it, this ref exists only in a draft. */
  tracking: RefName;
}

const USUAL_DEFAULTS = ['main', 'master', 'trunk'].map(branchRef);

/** A remote's fetch refspecs that write remote-tracking refs, or git's default if none does, plus its negative ones. */
function trackingRefspecs(config: Config, remote: string): Refspec[] {
  const configured = config.all(`remote.${remote}.fetch`).map(parseRefspec);
  const tracking = configured.filter(({ destination }) => destination && isTracking(inFull(destination)));
  const usual = { source: `${BRANCHES}*`, destination: `${REMOTES}${remote}/*`, isNegative: false };
  return [...(tracking.length > 0 ? tracking : [usual]), ...configured.filter(({ isNegative }) => isNegative)];
}

/** Which remotes there are, and which of their branches must not be rewritten. */
export class Remotes {
  readonly names: readonly string[];
  /** The URLs and paths that the config uses in place of a remote's name. */
  readonly unnamed: readonly string[];
  private readonly protectedByHost = new Set<string>();
  private readonly fetchRefspecs: ReadonlyMap<string, Refspec[]>;
  private readonly listedByUrl = new Map<string, ReadonlyMap<RefName, ObjectId>>();

  constructor(
    private readonly refs: RefList,
    private readonly config: Config,
    private readonly hosting: Hosting | null,
  ) {
    this.names = hosting ? [HOSTED_REMOTE] : config.remotes;
    this.unnamed = hosting ? [] : unnamedRemotes(config).filter((remote) => remote !== THIS_REPOSITORY);
    this.fetchRefspecs = new Map(this.names.map((name) => [name, hosting ? [] : trackingRefspecs(config, name)]));
  }

  /** The default remote: origin, or else the first. */
  get usual(): string | undefined {
    return this.names.includes('origin') ? 'origin' : this.names[0];
  }

  /** The refspecs that fill a remote's remote-tracking refs. */
  refspecs(remote: string): readonly Refspec[] {
    return this.fetchRefspecs.get(remote) ?? [];
  }

  /** Where a fetch stores one of the remote's refs, if it does. */
  storedAs(remote: string, ref: RefName): RefName | undefined {
    const refspecs = this.refspecs(remote);
    if (isExcluded(refspecs, ref)) return undefined;
    return (
      refspecs.map(({ source, destination }) => destination && translate(ref, source, destination)).find(Boolean) ||
      undefined
    );
  }

  branch(remote: string, ref: RefName): RemoteBranch {
    const isOwn = this.hosting || remote === THIS_REPOSITORY;
    return { remote, ref, tracking: isOwn ? ref : (this.storedAs(remote, ref) ?? trackingRef(remote, ref)) };
  }

  /** The ref that a fetch stores in a remote-tracking ref. It need not be a branch: refs/pull/1/head, for instance. */
  fetchedInto(tracking: RefName): RemoteBranch | undefined {
    let found: (RemoteBranch & { fit: number }) | undefined;
    for (const [remote, refspecs] of this.fetchRefspecs)
      for (const { source, destination = '' } of refspecs) {
        const ref = destination && translate(tracking, destination, source);
        if (ref && destination.length > (found?.fit ?? 0)) found = { remote, ref, tracking, fit: destination.length };
      }
    return found && { remote: found.remote, ref: found.ref, tracking };
  }

  /** The branch that a remote-tracking ref stands for. */
  behind(tracking: RefName): RemoteBranch | undefined {
    if (!isTracking(tracking)) return undefined;
    const fetched = this.fetchedInto(tracking);
    if (fetched && isBranch(fetched.ref)) return fetched;
    const remote = [...this.names, ...this.unnamed]
      .filter((name) => tracking.startsWith(`${REMOTES}${name}/`))
      .sort((a, b) => b.length - a.length)[0];
    return remote === undefined
      ? undefined
      : this.branch(remote, branchRef(tracking.slice(`${REMOTES}${remote}/`.length)));
  }

  fetchUrl(remote: string): string {
    return publicUrl(fetchUrl(this.config, remote));
  }

  pushTargets(remote: string): Required<PushTarget>[] {
    return pushTargets(this.config, remote);
  }

  /** False where a push goes only to other repositories than the one that is fetched from. */
  pushesWhereItFetches(remote: string): boolean {
    const fetched = this.fetchUrl(remote);
    return Boolean(this.hosting) || this.pushTargets(remote).some(({ url }) => isSameRepository(url, fetched));
  }

  /** True where its remote-tracking refs tell of the repository that is pushed to. */
  tracksPushes(remote: string): boolean {
    return this.names.includes(remote) && this.pushesWhereItFetches(remote);
  }

  learnRefsAt(url: string, ids: ReadonlyMap<RefName, ObjectId>): void {
    this.listedByUrl.set(url, ids);
  }

  /** The expected id of a ref at each push URL, for --force-with-lease. URLs that lag behind `furthest` come last. */
  leases(remote: string, ref: RefName, furthest: ObjectId | null): { target: PushTarget; lease: ObjectId | null }[] {
    const targets = this.pushTargets(remote);
    return targets
      .map((target) => {
        const listed = targets.length > 1 ? this.listedByUrl.get(target.url) : undefined;
        return { target, lease: listed ? (listed.get(ref) ?? null) : furthest };
      })
      .sort((a, b) => Number(b.lease === furthest) - Number(a.lease === furthest));
  }

  defaultBranch(remote: string): RefName | undefined {
    const declared = this.hosting ? this.hosting.defaultBranch : this.declaredDefault(remote);
    return declared ?? USUAL_DEFAULTS.find((ref) => this.refs.ids.has(this.branch(remote, ref).tracking));
  }

  /** Notes the default branch that the remote reported, where the checkout has no <remote>/HEAD. */
  learnDefault(remote: string, ref: RefName): void {
    if (!this.declaredDefault(remote)) this.refs.aliases.set(this.headOf(remote), this.branch(remote, ref).tracking);
  }

  learnProtected(remote: string, ref: RefName): void {
    this.protectedByHost.add(`${remote}:${ref}`);
  }

  isProtected(remote: string, ref: RefName): boolean {
    if (!isBranch(ref)) return false;
    if (this.protectedByHost.has(`${remote}:${ref}`)) return true;
    const globs = (this.hosting?.protectedBranches ?? this.config.all('mulligan.protected')).filter(Boolean);
    return ref === this.defaultBranch(remote) || picomatch.isMatch(shortName(ref), globs, { bash: true, dot: true });
  }

  protectedBranches(): RemoteBranch[] {
    const anyGlobs = (this.hosting?.protectedBranches ?? this.config.all('mulligan.protected')).length > 0;
    return this.names.flatMap((remote) => {
      const known = (anyGlobs ? [...this.refs.ids.keys()] : []).flatMap((ref) => {
        const branch = this.hosting ? this.branch(remote, ref) : this.behind(ref);
        return branch?.remote === remote ? branch.ref : [];
      });
      const candidates = new Set([this.defaultBranch(remote), ...known]);
      return [...candidates].flatMap((ref) => (ref && this.isProtected(remote, ref) ? this.branch(remote, ref) : []));
    });
  }

  private headOf(remote: string): RefName {
    return `${REMOTES}${remote}/HEAD`;
  }

  private declaredDefault(remote: string): RefName | undefined {
    const target = this.refs.aliases.get(this.headOf(remote));
    return target && this.refs.ids.has(target) ? this.behind(target)?.ref : undefined;
  }
}
