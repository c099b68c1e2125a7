import { decodeText, isUnicode } from '@cohedra/formats';
import { findOperation, parseParameters, Refusal } from '@cohedra/geometry';
import { LIMITS } from '@cohedra/protocol';
import { z } from 'zod';
import { describeFailure } from './failure';
import { readInput } from './files';

const stepsSchema = z.array(z.object({ type: z.string(), params: z.unknown().optional() }));

export type Step = z.infer<typeof stepsSchema>[number];

/** Every step is checked here, so that a slip in the last is not found after the slow first. */
export async function readSteps(path: string): Promise<Step[]> {
  const bytes = await readInput(path);
  const invalid = (cause: string): Refusal =>
    new Refusal('invalid-operations-file', `${path}: ${cause}`, {
      hint: 'Expected [{"type": …, "params": {…}}, …].',
    });
  if (bytes.length > LIMITS.jsonBytes)
    throw invalid(`it is larger than ${LIMITS.jsonBytes} bytes.`);
  if (!isUnicode(bytes)) {
    console.error(
      `cohedra: ${path} is not UTF-8 or UTF-16, so its names were read as Windows-1252.`,
    );
  }
  let json: unknown;
  try {
    json = JSON.parse(decodeText(bytes));
  } catch (error) {
    throw invalid(describeFailure(error));
  }
  const steps = stepsSchema.safeParse(json);
  if (!steps.success) throw invalid(z.prettifyError(steps.error));
  steps.data.forEach(({ type, params }, index) =>
    atStep(index, () => parseParameters(findOperation(type), params)),
  );
  return steps.data;
}

/** Does the work, and adds the number of the step to any refusal. */
export function atStep<Result>(index: number, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(error.code, `Operation ${index + 1}: ${error.message}`, error);
  }
}
