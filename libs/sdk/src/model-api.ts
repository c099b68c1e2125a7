import type { Replay, ReplayStep, Verification } from '@cohedra/history';
import type {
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
import type { Http, RequestOptions } from './http';

export type VersionName = number | string;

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
  undoEvent(version: number, commandId: string, signal?: AbortSignal): Promise<CommandResult> {
    return this.call('POST', ['events', version, 'undo'], { json: { commandId }, signal });
  }

  /** Undoes the caller's own latest operation, or redoes the one that they last undid. */
  undoOwn(
    direction: 'undo' | 'redo',
    commandId: string,
    signal?: AbortSignal,
  ): Promise<CommandResult> {
    return this.call('POST', [direction], { json: { commandId }, signal });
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

  version(version: VersionName = 'head'): Promise<VersionSummary> {
    return this.call('GET', ['versions', version]);
  }

  async export(version: VersionName, query: ExportQuery): Promise<ExportedFile> {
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

  /** The snapshot and patches that lead to a version, for someone who holds an earlier one. */
  async replay(version: number, held: number): Promise<Replay> {
    const plan = await this.call<ReplayPlan>('GET', ['versions', version, 'replay'], {
      query: { held },
    });
    const [snapshot, patches] = await Promise.all([
      plan.snapshot && this.fetchStep(plan.snapshot),
      Promise.all(plan.patches.map((step) => this.fetchStep(step))),
    ]);
    return { snapshot, patches };
  }

  private async fetchStep({
    version,
    hash,
    inline = '',
    blob,
  }: ReplayPlanStep): Promise<ReplayStep> {
    const bytes = blob
      ? (await this.http.send('GET', this.path(['blobs', blob]))).bytes
      : Uint8Array.from(atob(inline), (character) => character.charCodeAt(0));
    return { version, hash, bytes };
  }

  private call<Answer>(
    method: string,
    path: readonly VersionName[],
    options?: RequestOptions,
  ): Promise<Answer> {
    return this.http.json(method, this.path(path), options);
  }

  private path(rest: readonly VersionName[]): VersionName[] {
    return ['models', this.id, ...rest];
  }
}
