import { isPinning } from '../comments/commenting';
import { useReview } from './review-state';

/** What the pointer does while a review has taken it over, for the status bar. */
export function useReviewHint(): string | undefined {
  return useReview((state) => {
    const steering = 'Drag to orbit · Right-drag to pan · Scroll to zoom';
    if (state.comparison) return `Esc leaves the comparison · ${steering}`;
    return isPinning(state) ? `Click to pin the comment · ${steering}` : undefined;
  });
}
