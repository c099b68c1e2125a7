import { OPERATIONS } from '@cohedra/geometry';
import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { jsonSchemaOf } from '../http/openapi';
import { Route } from '../http/route';

const operationListSchema = z.object({
  operations: z.array(
    z.object({
      type: z.string(),
      revision: z.int(),
      title: z.string(),
      description: z.string(),
      category: z.string(),
      bodyKinds: z.array(z.string()).readonly(),
      selection: z.string().nullable().describe('The kind of element that `at` stands for.'),
      readsFile: z.boolean().describe('It is reached by uploading a file.'),
      params: z.unknown().describe('A JSON Schema.'),
    }),
  ),
});
type OperationList = z.infer<typeof operationListSchema>;

@ApiTags('commands')
@Controller('operations')
export class OperationsController {
  private list: OperationList | undefined;

  @Get()
  @Route('Every operation and its parameters', { needs: 'nothing', json: operationListSchema })
  listOperations(): OperationList {
    return (this.list ??= {
      operations: OPERATIONS.map((operation) => {
        const { type, revision, title, description, category, bodyKinds } = operation;
        return {
          ...{ type, revision, title, description, category, bodyKinds },
          selection: operation.selection ?? null,
          readsFile: operation.readsFile ?? false,
          params: jsonSchemaOf(operation.params, 'input'),
        };
      }),
    });
  }
}
