const FIRST_INTERVAL_MILLISECONDS = 1000;
const LONGEST_INTERVAL_MILLISECONDS = 30_000;
/** Saving takes no more than this share of a run's time, however large the sums. */
const SAVING_SHARE = 0.03;

/** A function to call whenever there is something new to save. It saves now and then, and more rarely as time goes on. */
export function paced(save: () => void): () => void {
  let interval = FIRST_INTERVAL_MILLISECONDS;
  let due = performance.now() + interval;
  return () => {
    const started = performance.now();
    if (started < due) return;
    save();
    interval = Math.min(2 * interval, LONGEST_INTERVAL_MILLISECONDS);
    due = performance.now() + Math.max(interval, (performance.now() - started) / SAVING_SHARE);
  };
}
