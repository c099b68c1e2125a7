import type {
  Account,
  Health,
  LoginRequest,
  ModelList,
  ModelSummary,
  RegisterRequest,
  Session,
} from '@cohedra/protocol';
import { type ConnectionOptions, Http } from './http';
import { LiveModel, type LiveOptions } from './live-model';
import { ModelApi } from './model-api';
import { connectSocket } from './model-channel';

/** The way in to one Cohedra server, from a browser or from Node. */
export class CohedraClient {
  private readonly http: Http;

  constructor(options: ConnectionOptions) {
    this.http = new Http(options);
  }

  health(): Promise<Health> {
    return this.http.json('GET', ['health']);
  }

  /** Makes an account, and signs this client in. */
  register(request: RegisterRequest): Promise<Session> {
    return this.signIn('register', request);
  }

  login(request: LoginRequest): Promise<Session> {
    return this.signIn('login', request);
  }

  async logout(): Promise<void> {
    await this.http.json('POST', ['auth', 'logout']);
    this.http.token = undefined;
  }

  me(): Promise<Account> {
    return this.http.json('GET', ['auth', 'me']);
  }

  async models(): Promise<ModelSummary[]> {
    return (await this.http.json<ModelList>('GET', ['models'])).models;
  }

  createModel(name: string): Promise<ModelSummary> {
    return this.http.json('POST', ['models'], { json: { name } });
  }

  /** Makes a new model, owned by this account, from what `ModelApi.archive` gave on any server. */
  importArchive(bytes: Blob | Uint8Array): Promise<ModelSummary> {
    return this.http.json('POST', ['archives'], { bytes });
  }

  acceptInvitation(token: string): Promise<ModelSummary> {
    return this.http.json('POST', ['invitations', 'accept'], { json: { token } });
  }

  model(id: string): ModelApi {
    return new ModelApi(this.http, id);
  }

  /** Follows a model live, until the result is closed. */
  open(id: string, options?: LiveOptions): LiveModel {
    return new LiveModel(this.model(id), connectSocket(this.http.url, this.http.token), options);
  }

  private async signIn(route: string, request: unknown): Promise<Session> {
    const session = await this.http.json<Session>('POST', ['auth', route], { json: request });
    this.http.token = session.token;
    return session;
  }
}
