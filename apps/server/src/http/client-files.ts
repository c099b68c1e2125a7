import { extname, resolve } from 'node:path';
import express, { type Router } from 'express';
import { ProblemError } from '../problem';

/** Serves the browser client. Any other page address is one of the client's own routes. */
export function clientFiles(clientDirectory: string): Router {
  const root = resolve(clientDirectory);
  const router = express.Router();
  // The build names each file in assets/ by its content.
  router.use('/assets', express.static(`${root}/assets`, { immutable: true, maxAge: '1y' }));
  router.use(express.static(root, { index: false, redirect: false }));
  router.use((request, response, next) => {
    const isPage = ['GET', 'HEAD'].includes(request.method) && extname(request.path) === '';
    if (!isPage || request.path.startsWith('/assets/')) {
      next();
      return;
    }
    const headers = { 'Cache-Control': 'no-cache' };
    response.sendFile('index.html', { root, headers }, (error?: Error) => {
      if (!error || response.headersSent) return;
      next(new ProblemError(404, 'client-not-built', 'The browser client has not been built.'));
    });
  });
  return router;
}
