/**
 * Wraps work that brings something up to date. Calls made while it is under way share a single further
 * round, so a fast slider never builds a queue. Each call resolves once a round begun after it has ended.
 */
export function coalesce(work: () => Promise<void>): () => Promise<void> {
  let last: Promise<void> = Promise.resolve();
  let isQueued = false;
  const begin = () => {
    isQueued = false;
    return work();
  };
  return () => {
    if (!isQueued) last = last.then(begin, begin);
    isQueued = true;
    return last;
  };
}
