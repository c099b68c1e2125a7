import type { Replay, ReplayStep, Verification } from '@cohedra/history';
import type {
  Amendment,
  Blame,
  BlameQuery,
  Branch,
  BranchList,
  Comment,
  CommentChange,
  CommentList,
  CommentRequest,
  Diff,
  DiffQuery,
  LabelRequest,
  OutlinePage,
  PinList,
  Preview,
  PreviewRequest,
  RewriteRequest,
  UndoRequest,
  VersionName,
  VersionNameList,
  VersionQuery,
  CommandResult,
  EventPage,
  EventsQuery,
  ExportQuery,
  Invitation,
  InvitationRequest,
  Job,
  Member,
  MemberList,
  MemberRequest,
  ModelSummary,
  OperationRequest,
  ReplayPlan,
  ReplayPlanStep,
  UploadQuery,
  VersionSummary,
} from '@cohedra/protocol';
import { fromBase64 } from './base64';
import type { Http, RequestOptions } from './http';

/** A number, a name, a branch or `head`. */
export type VersionReference = number | string;

export interface ExportedFile {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** What the format could not hold. */
  readonly notes: readonly string[];
}

/** The routes of one model. Each method is one request, sent once. */
export class ModelApi {
  constructor(
    private readonly http: Http,
    readonly id: string,
  ) {}

  get(): Promise<ModelSummary> {
    return this.call('GET', []);
  }

  rename(name: string): Promise<ModelSummary> {
    return this.call('PATCH', [], { json: { name } });
  }

  delete(): Promise<void> {
    return this.call('DELETE', []);
  }

  async members(): Promise<Member[]> {
    return (await this.call<MemberList>('GET', ['members'])).members;
  }

  setMember(request: MemberRequest): Promise<Member> {
    return this.call('POST', ['members'], { json: request });
  }

  removeMember(accountId: string): Promise<void> {
    return this.call('DELETE', ['members', accountId]);
  }

  invite(request: InvitationRequest): Promise<Invitation> {
    return this.call('POST', ['invitations'], { json: request });
  }

  upload(
    bytes: Blob | Uint8Array,
    query: UploadQuery,
    signal?: AbortSignal,
  ): Promise<CommandResult> {
    return this.call('POST', ['files'], { bytes, query, signal });
  }

  run(request: OperationRequest, signal?: AbortSignal): Promise<CommandResult> {
    return this.call('POST', ['operations'], { json: request, signal });
  }

  /** Turns back one event. Undoing an undo redoes. */
  undoEvent(version: number, request: UndoRequest, signal?: AbortSignal): Promise<CommandResult> {
    return this.call('POST', ['events', version, 'undo'], { json: request, signal });
  }

  /** Undoes the caller's own latest work, or redoes what they last undid. */
  undoOwn(
    direction: 'undo' | 'redo',
    request: UndoRequest,
    signal?: AbortSignal,
  ): Promise<CommandResult> {
    return this.call('POST', [direction], { json: request, signal });
  }

  /** Undoes, redoes, amends, restores or merges. */
  rewrite(request: RewriteRequest, signal?: AbortSignal): Promise<CommandResult> {
    return this.call('POST', ['rewrites'], { json: request, signal });
  }

  /** What `rewrite` would do. It stores nothing. */
  preview(request: PreviewRequest, signal?: AbortSignal): Promise<Preview> {
    return this.call('POST', ['rewrites', 'preview'], { json: request, signal });
  }

  amendment(version: number, branch?: string): Promise<Amendment> {
    return this.call('GET', ['events', version, 'amendment'], { query: { branch } });
  }

  async branches(): Promise<Branch[]> {
    return (await this.call<BranchList>('GET', ['branches'])).branches;
  }

  createBranch(request: LabelRequest): Promise<Branch> {
    return this.call('POST', ['branches'], { json: request });
  }

  async names(): Promise<VersionName[]> {
    return (await this.call<VersionNameList>('GET', ['names'])).names;
  }

  nameVersion(request: LabelRequest): Promise<VersionName> {
    return this.call('POST', ['names'], { json: request });
  }

  removeName(name: string): Promise<void> {
    return this.call('DELETE', ['names', name]);
  }

  async comments(): Promise<Comment[]> {
    return (await this.call<CommentList>('GET', ['comments'])).comments;
  }

  comment(request: CommentRequest): Promise<Comment> {
    return this.call('POST', ['comments'], { json: request });
  }

  changeComment(id: string, change: CommentChange): Promise<Comment> {
    return this.call('PATCH', ['comments', id], { json: change });
  }

  removeComment(id: string): Promise<void> {
    return this.call('DELETE', ['comments', id]);
  }

  /** Where the comments' pins are in a version. */
  async pins(version: VersionReference = 'head'): Promise<PinList['pins']> {
    return (await this.call<PinList>('GET', ['versions', version, 'pins'])).pins;
  }

  job(jobId: string): Promise<Job> {
    return this.call('GET', ['jobs', jobId]);
  }

  cancel(jobId: string): Promise<Job> {
    return this.call('DELETE', ['jobs', jobId]);
  }

  events(query: Partial<EventsQuery> = {}): Promise<EventPage> {
    return this.call('GET', ['events'], { query });
  }

  outline(after = 0): Promise<OutlinePage> {
    return this.call('GET', ['outline'], { query: { after } });
  }

  version(version: VersionReference = 'head', query: VersionQuery = {}): Promise<VersionSummary> {
    return this.call('GET', ['versions', version], { query });
  }

  diff(version: VersionReference, query: Partial<DiffQuery> = {}): Promise<Diff> {
    return this.call('GET', ['versions', version, 'diff'], { query });
  }

  blame(version: VersionReference, query: BlameQuery): Promise<Blame> {
    return this.call('GET', ['versions', version, 'blame'], { query });
  }

  /** Where a browser can download the archive from, with its cookie. */
  get archiveUrl(): string {
    return this.http.address(this.path(['archive']));
  }

  /** The model with its whole history and comments, for `CohedraClient.importArchive`. */
  async archive(): Promise<Uint8Array<ArrayBuffer>> {
    return (await this.http.send('GET', this.path(['archive']))).bytes;
  }

  async export(version: VersionReference, query: ExportQuery): Promise<ExportedFile> {
    const { bytes, headers } = await this.http.send(
      'GET',
      this.path(['versions', version, 'export']),
      { query },
    );
    return {
      bytes,
      notes: JSON.parse(decodeURIComponent(headers.get('cohedra-notes') ?? '[]')) as string[],
    };
  }

  verify(): Promise<Verification> {
    return this.call('POST', ['verify']);
  }

  /** The snapshot and patches that lead to a version, for someone who holds some earlier ones. */
  async replay(version: number, held: readonly number[] = []): Promise<Replay> {
    const plan = await this.call<ReplayPlan>('GET', ['versions', version, 'replay'], {
      query: { held: held.join() },
    });
    const [snapshot, patches] = await Promise.all([
      plan.snapshot && this.fetchStep(plan.snapshot),
      Promise.all(plan.patches.map((step) => this.fetchStep(step))),
    ]);
    return { start: plan.start, snapshot, patches };
  }

  private async fetchStep({
    version,
    hash,
    inline = '',
    blob,
  }: ReplayPlanStep): Promise<ReplayStep> {
    const bytes = blob
      ? (await this.http.send('GET', this.path(['blobs', blob]))).bytes
      : fromBase64(inline);
    return { version, hash, bytes };
  }

  private call<Answer>(
    method: string,
    path: readonly VersionReference[],
    options?: RequestOptions,
  ): Promise<Answer> {
    return this.http.json(method, this.path(path), options);
  }

  private path(rest: readonly VersionReference[]): VersionReference[] {
    return ['models', this.id, ...rest];
  }
}
