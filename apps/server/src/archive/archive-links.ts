// How the records of an archive must fit together. The server's queries and loops rely on all of it.
import { EMPTY_MODEL, hashModel, OPERATIONS } from '@cohedra/geometry';
import { AMEND, MERGE, REDO, RESTORE, UNDO } from '@cohedra/history';
import { MAIN_BRANCH } from '@cohedra/protocol';
import type { ArchivedNotes, EventRecord, Manifest } from './archive-format';
import { damaged, tooNew } from './archive-problems';

const REWRITES: readonly string[] = [UNDO, REDO, AMEND, RESTORE, MERGE];

export function checkManifest({ events, authors, branches, names }: Manifest): void {
  const labels = [...branches, ...names];
  const authorIds = distinct(
    authors.map(({ id }) => id),
    'author',
  );
  distinct(
    labels.map(({ name }) => name),
    'branch or version name',
  );
  if (!branches.some(({ name, baseVersion }) => name === MAIN_BRANCH && baseVersion === 0))
    throw damaged(`it has no branch "${MAIN_BRANCH}" that starts from version 0`);
  const astray = labels.find(({ version }) => version > events);
  if (astray) throw damaged(`"${astray.name}" names version ${astray.version}, which it lacks`);
  const unsigned = names.find(({ author }) => !authorIds.has(author));
  if (unsigned) throw damaged(`the author of "${unsigned.name}" is not in the manifest`);
}

export function checkNotes({ comments }: ArchivedNotes, { events, authors }: Manifest): void {
  distinct(
    comments.map(({ id }) => id),
    'comment',
  );
  const authorIds = new Set(authors.map(({ id }) => id));
  const threads = new Set(comments.filter(({ thread }) => thread === null).map(({ id }) => id));
  for (const { id, thread, author, resolvedBy, version } of comments) {
    if (!authorIds.has(author) || !authorIds.has(resolvedBy ?? author))
      throw damaged(`the comment ${id} names someone who is not in the manifest`);
    if (version > events || !threads.has(thread ?? id))
      throw damaged(`the comment ${id} refers to a version or a thread that it lacks`);
  }
}

/** Takes the events in order, and keeps only what later ones and the branches are checked against. */
export class LinkChecker {
  /** The version of the last event added. */
  latest = 0;
  private time = '';
  private readonly authors: ReadonlySet<string>;
  /** By branch, the version that its next event must follow. */
  private readonly tips: Map<string, number>;
  /** Those of the versions that are heads. */
  private readonly hashes: Map<number, string | undefined>;

  constructor(private readonly manifest: Manifest) {
    const { authors, branches } = manifest;
    this.authors = new Set(authors.map(({ id }) => id));
    this.tips = new Map(branches.map(({ name, baseVersion }) => [name, baseVersion]));
    this.hashes = new Map(branches.map(({ version }) => [version, undefined]));
    this.hashes.set(0, hashModel(EMPTY_MODEL));
  }

  add(event: EventRecord): void {
    const { version, type } = event;
    if (!REWRITES.includes(type) && !OPERATIONS.some((known) => known.type === type))
      throw tooNew(`version ${version} is a "${type}", which this server does not know`);
    const fault = this.faultOfPlace(event) ?? faultOfKind(event);
    if (fault) throw damaged(`version ${version} ${fault}`);
    [this.latest, this.time] = [version, event.createdAt];
    this.tips.set(event.branch, version);
    if (this.hashes.has(version)) this.hashes.set(version, event.hash);
  }

  finish(): void {
    for (const { name, version, hash } of this.manifest.branches) {
      if (this.tips.get(name) !== version || this.hashes.get(version) !== hash)
        throw damaged(`the head of "${name}" is not that of its events`);
    }
  }

  private faultOfPlace(event: EventRecord): string | undefined {
    const { version, parentVersion, mergedVersion, target, branch } = event;
    if (version !== this.latest + 1) return `stands where ${this.latest + 1} belongs`;
    if (version > this.manifest.events) return 'is past the last that the manifest counts';
    if (Math.max(parentVersion, mergedVersion ?? 0, target ?? 0) >= version)
      return 'refers to a version that is not before it';
    if (parentVersion !== this.tips.get(branch)) return `does not follow the head of "${branch}"`;
    if (event.createdAt < this.time) return 'is older than the one before';
    return this.authors.has(event.author) ? undefined : 'has an author who is not in the manifest';
  }
}

function faultOfKind(event: EventRecord): string | undefined {
  const { version, type, rewrite, target, mergedVersion, resolved, file } = event;
  const readsFile = OPERATIONS.some((known) => known.type === type && known.readsFile);
  const fits =
    (rewrite !== null) === REWRITES.includes(type) &&
    (target !== null) === (type === UNDO || type === REDO) &&
    (mergedVersion !== null) === (type === MERGE) &&
    file === (readsFile ? resolved.sha256 : null);
  if (!fits) return `does not have the fields of a "${type}"`;
  const isInOrder = (ranges: readonly (readonly number[])[]): boolean =>
    ranges.every(
      ([first, last], i) => (ranges[i - 1]?.[1] ?? 0) < first && first <= last && last < version,
    );
  const isSound = !rewrite || [rewrite.off, rewrite.on, rewrite.changed].every(isInOrder);
  return isSound ? undefined : 'rewrites versions that are out of order or not before it';
}

function distinct(keys: readonly string[], what: string): Set<string> {
  const seen = new Set<string>();
  for (const key of keys) {
    if (seen.has(key)) throw damaged(`it has the ${what} "${key}" twice`);
    seen.add(key);
  }
  return seen;
}
