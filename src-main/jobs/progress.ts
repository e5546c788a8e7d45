/** Until this much time has passed since work began, the estimate is a better guide than the pace. */
const SETTLING_SECONDS = 1;

/** Follows one run's progress and predicts the time left. */
export class ProgressMeter {
  readonly #estimatedSeconds: number;
  readonly #now: () => number;
  #fraction = 0;
  /** The first report, which comes after any wait for a free worker. */
  #start?: { readonly fraction: number; readonly seconds: number };

  constructor(estimatedSeconds: number, now = () => performance.now() / 1000) {
    this.#estimatedSeconds = estimatedSeconds;
    this.#now = now;
  }

  get fraction(): number {
    return this.#fraction;
  }

  get secondsLeft(): number {
    const remaining = 1 - this.#fraction;
    const elapsed = this.#start ? this.#now() - this.#start.seconds : 0;
    const advance = this.#fraction - (this.#start?.fraction ?? 0);
    const hasPace = elapsed >= SETTLING_SECONDS && advance > 0;
    return remaining * (hasPace ? elapsed / advance : this.#estimatedSeconds);
  }

  update(fraction: number): void {
    if (!(fraction > this.#fraction)) return;
    this.#fraction = Math.min(fraction, 1);
    this.#start ??= { fraction: this.#fraction, seconds: this.#now() };
  }
}
