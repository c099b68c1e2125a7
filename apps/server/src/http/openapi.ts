import { type Operation, OPERATIONS } from '@cohedra/geometry';
import { operationRequestSchema, problemSchema } from '@cohedra/protocol';
import type { INestApplication } from '@nestjs/common';
import {
  DocumentBuilder,
  type OpenAPIObject,
  type SchemaObject,
  SwaggerModule,
} from '@nestjs/swagger';
import { z } from 'zod';
import { SESSION_COOKIE } from '../accounts/credentials';

export const API_PREFIX = '/api/v1';
export const DOCS_PATH = '/api/docs';

const PATH_PARAMETERS: Readonly<Record<string, string>> = {
  modelId: 'The id of the model.',
  commentId: 'The id of the comment.',
  version: 'A number, a name, a branch, or `head` for that of `main`.',
};

export function serveOpenApi(app: INestApplication): void {
  SwaggerModule.setup(DOCS_PATH, app, () => describeApi(app), {
    jsonDocumentUrl: `${API_PREFIX}/openapi.json`,
    raw: ['json'],
    customSiteTitle: 'Cohedra API',
    // By default the page would send the document to an outside validator.
    swaggerOptions: { validatorUrl: null },
  });
}

export function jsonSchemaOf(schema: z.ZodType, io: 'input' | 'output'): SchemaObject {
  const { $schema: _dialect, ...converted } = z.toJSONSchema(schema, {
    io,
    unrepresentable: 'any',
    override: ({ jsonSchema }) => {
      // Many validators, Swagger UI's among them, misread Unicode classes and refuse good names.
      if (/\\p\{/i.test(jsonSchema.pattern ?? '')) delete jsonSchema.pattern;
      // These say only that it is an integer, and would be shown as the example.
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
    },
  });
  return converted as SchemaObject;
}

function describeApi(app: INestApplication): OpenAPIObject {
  const base = new DocumentBuilder()
    .setOpenAPIVersion('3.1.0')
    .setTitle('Cohedra')
    .setDescription('A collaborative modelling server. A model is its log of operations.')
    .setVersion('1')
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'opaque' })
    .addCookieAuth(SESSION_COOKIE)
    .build();
  const document = SwaggerModule.createDocument(app, base, {
    operationIdFactory: (_controller, method) => method,
    standardSchemaConverter: (schema, { schemaType }) => ({
      schema: jsonSchemaOf(schema as z.ZodType, schemaType),
    }),
  });
  describePathParameters(document);
  document.components = {
    ...document.components,
    schemas: { Problem: jsonSchemaOf(problemSchema, 'output'), ...commandSchemas() },
  };
  const run = document.paths[`${API_PREFIX}/models/{modelId}/operations`].post;
  const schema = { $ref: '#/components/schemas/Command' };
  const example = { commandId: 'first-box', type: 'body.box', params: { size: [4, 2, 1] } };
  const content = { 'application/json': { schema, example } };
  if (run) run.requestBody = { required: true, content };
  return document;
}

/** One schema for each operation of the registry (R10), and their union. */
function commandSchemas(): Record<string, SchemaObject> {
  const operations = OPERATIONS.filter(({ readsFile }) => !readsFile);
  const oneOf = operations.map(({ type }) => ({ $ref: `#/components/schemas/${type}` }));
  return {
    Command: { oneOf, discriminator: { propertyName: 'type' } },
    ...Object.fromEntries(operations.map((operation) => [operation.type, commandOf(operation)])),
  };
}

function commandOf({ type, title, description, params }: Operation): SchemaObject {
  const command = operationRequestSchema.extend({
    type: z.literal(type),
    params: params.safeParse({}).success ? params.optional() : params,
  });
  return { title, description, ...jsonSchemaOf(command, 'input') };
}

/** Nest lists only those that a handler takes with `@Param`, and most get the model from the guard. */
function describePathParameters({ paths }: OpenAPIObject): void {
  for (const [path, item] of Object.entries(paths)) {
    const inPath = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
      name,
      in: 'path' as const,
      required: true,
      description: PATH_PARAMETERS[name],
      schema: { type: 'string' },
    }));
    for (const operation of [item.get, item.post, item.patch, item.delete]) {
      const others = operation?.parameters?.filter((one) => !('in' in one && one.in === 'path'));
      if (operation) operation.parameters = [...inPath, ...(others ?? [])];
    }
  }
}
