export { REVIEW_COMMANDS } from './review-commands';
export { followPeer } from './following';
export { ReviewTabs } from './review-tabs';
export { startReview } from './start-review';
export { compareVersions } from './tabs';
export { useReviewHint } from './hint';
