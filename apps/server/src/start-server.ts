import 'reflect-metadata';
import { once } from 'node:events';
import type { Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { LIMITS } from '@cohedra/protocol';
import type { LoggerService } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { IoAdapter } from '@nestjs/platform-socket.io';
import type { NextFunction, Request, Response } from 'express';
import { AppModule } from './app.module';
import { clientFiles } from './http/client-files';
import { API_PREFIX, DOCS_PATH, serveOpenApi } from './http/openapi';
import { problemsElsewhere } from './http/problem.filter';
import { securityHeaders } from './http/security-headers';
import { Invitations } from './models/invitations';
import { readJobLimits, type ServerOptions } from './settings';

export interface RunningServer {
  readonly url: string;
  close(): Promise<void>;
}

/** Time enough to send the largest file over a slow line. */
const REQUEST_MS = 3_600_000;
/** Longer than clients and proxies keep a connection, so that they close it and lose no request. */
const KEEP_ALIVE_MS = 75_000;

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const settings = { ...options, jobs: readJobLimits(process.env) };
  // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- Nest declares its plain options as a class.
  const app = await NestFactory.create<NestExpressApplication>(AppModule.with(settings), {
    bodyParser: false,
    abortOnError: false,
    logger: faultLogger(options.log),
  });
  const server: Server = app.getHttpServer();
  const close = async (): Promise<void> => {
    server.close();
    server.closeAllConnections();
    await app.close();
  };
  try {
    mountRoutes(app, options.clientDirectory);
    await app.init();
    app.use(...problemsElsewhere(options.log));
    const url = await listen(server, options);
    const token = options.signup === 'invite' && (await app.get(Invitations).createFirst());
    if (token) options.log(`Make the first account at ${url}/invite#${token}`);
    return { url, close };
  } catch (error) {
    await close();
    throw error;
  }
}

function mountRoutes(app: NestExpressApplication, clientDirectory: string): void {
  // A proxy on this machine may say who the caller is, and whether they came by HTTPS.
  app.set('trust proxy', 'loopback').disable('etag').disable('x-powered-by');
  app.useWebSocketAdapter(new IoAdapter(app));
  app.setGlobalPrefix(API_PREFIX);
  app.use(securityHeaders({ inlineStyles: false }));
  app.use(DOCS_PATH, securityHeaders({ inlineStyles: true }));
  const client = clientFiles(clientDirectory);
  app.use((request: Request, response: Response, next: NextFunction) => {
    if (request.path === '/health') request.url = `${API_PREFIX}/health`;
    if (request.url.startsWith(API_PREFIX)) response.set('Cache-Control', 'no-store');
    if (request.url.startsWith('/api/')) next();
    else void client(request, response, next);
  });
  serveOpenApi(app);
}

async function listen(server: Server, { host, port }: ServerOptions): Promise<string> {
  server.requestTimeout = REQUEST_MS;
  server.keepAliveTimeout = KEEP_ALIVE_MS;
  // A sender that asks first, as curl does, is not told to go on with a file that will be refused.
  server.on('checkContinue', (request, response) => {
    if (!(Number(request.headers['content-length']) > LIMITS.fileBytes)) response.writeContinue();
    server.emit('request', request, response);
  });
  await once(server.listen(port, host), 'listening');
  const name = ['0.0.0.0', '::'].includes(host) ? 'localhost' : host;
  return `http://${isIPv6(name) ? `[${name}]` : name}:${(server.address() as AddressInfo).port}`;
}

/** Nest's account of its own start is left out. */
function faultLogger(log: (line: string) => void): LoggerService {
  const report = (message: unknown): void => {
    log(message instanceof Error ? (message.stack ?? message.message) : String(message));
  };
  return { log: () => undefined, warn: report, error: report };
}
