export interface RefusalDetails {
  /** Public ids of the elements at fault, which the viewer highlights. */
  readonly elements?: readonly string[];
  /** What the user can try instead. */
  readonly hint?: string;
}

const MOST_ELEMENTS_NAMED = 200;

/**
 * An operation's answer when it cannot give a valid result (rule R8). The model is unchanged.
 * Any other error thrown by an operation is a defect of ours.
 */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  readonly elements: readonly string[];
  readonly hint: string | undefined;

  /** @param code stable and in kebab case; programs branch on it. */
  constructor(
    readonly code: string,
    message: string,
    details: RefusalDetails = {},
  ) {
    super(message);
    this.elements = (details.elements ?? []).slice(0, MOST_ELEMENTS_NAMED);
    this.hint = details.hint;
  }
}
