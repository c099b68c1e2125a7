import { Refusal } from '@cohedra/geometry';
import type { EventOutline } from './event';

/** A refusal because of an event that the command's author had not seen or that cannot be carried over it (R5). */
export class Conflict extends Refusal {
  constructor(
    code: 'reference-lost' | 'reference-ambiguous' | 'later-work-fails' | 'merge-conflict',
    message: string,
    readonly event: EventOutline,
    details: { elements?: readonly string[]; hint: string },
  ) {
    super(code, message, details);
  }
}

/** "Ada's edge.fillet (version 7)". */
export function nameEvent({ author, type, version }: EventOutline): string {
  return `${author.name}'s ${type} (version ${version})`;
}
