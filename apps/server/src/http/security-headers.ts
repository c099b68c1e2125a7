import type { RequestHandler } from 'express';
import helmet from 'helmet';

/**
 * Everything comes from this server. Nothing here asks for HTTPS, since the server is often reached
 * over plain HTTP; a proxy that adds TLS should add Strict-Transport-Security.
 */
export function securityHeaders({ inlineStyles }: { inlineStyles: boolean }): RequestHandler {
  const self = "'self'";
  return helmet({
    strictTransportSecurity: false,
    // Under helmet's `no-referrer`, browsers may send `Origin: null` to the page's own server.
    referrerPolicy: { policy: 'same-origin' },
    xFrameOptions: { action: 'deny' },
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: [self],
        scriptSrc: [self, "'wasm-unsafe-eval'"],
        styleSrc: inlineStyles ? [self, "'unsafe-inline'"] : [self],
        imgSrc: [self, 'data:', 'blob:'],
        fontSrc: [self, 'data:'],
        workerSrc: [self, 'blob:'],
        objectSrc: ["'none'"],
        baseUri: ["'none'"],
        formAction: [self],
        frameAncestors: ["'none'"],
      },
    },
  });
}
