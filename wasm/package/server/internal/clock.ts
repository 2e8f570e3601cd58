// The time limit of `-s`.
//
// Only `node:vm` can stop code that never yields, and each use of it starts a thread. So one use
// covers a *slice*: all the calls that begin within a few milliseconds. Its timeout is that much
// longer than the limit, so even the last of them has its full time.
import { runtime } from "#runtime";
import type { Outcome } from "./requests.js";

const SLICE_MILLISECONDS = 20;
/** Timers take no more. */
const LONGEST = 2 ** 31 - 1;

export class Clock {
  readonly timedOut: Outcome;
  readonly #limit: number;
  /** The instruction that is being timed, identified by how many come after it. */
  #instruction = -1;
  #deadline = 0;
  #sliceEnd = 0;
  /** The time when a fixture last returned, which saves asking for it again. */
  #now = 0;

  constructor(seconds: number) {
    this.timedOut = { kind: "timedOut", seconds };
    this.#limit = Math.min(1000 * seconds, LONGEST - SLICE_MILLISECONDS);
  }

  beginBatch(): void {
    this.#instruction = -1;
  }

  /** Restarts the clock, unless the request is for the same instruction as the last. */
  beginRequest(remaining: number): void {
    if (remaining !== this.#instruction) {
      this.#instruction = remaining;
      this.#deadline = this.#now + this.#limit;
    }
  }

  /** Notes that a fixture has returned. */
  tick(): void {
    this.#now = performance.now();
  }

  get isLate(): boolean {
    return this.#now > this.#deadline;
  }

  /**
   * If so, the slice must end before the engine runs again. Stopping the engine halfway would
   * corrupt it.
   */
  get isSliceOver(): boolean {
    return this.#now > this.#sliceEnd;
  }

  /** Runs `work` as one slice. If that has to be stopped, the current request has timed out. */
  slice<T>(work: () => T): T | Outcome {
    this.tick();
    this.#sliceEnd = this.#now + SLICE_MILLISECONDS;
    return runtime.runLimited<T | Outcome>(work, this.#limit + SLICE_MILLISECONDS, this.timedOut);
  }

  /** A promise cannot be stopped. At the deadline it is only not waited for. */
  race(promised: Promise<Outcome>): Promise<Outcome> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, this.#deadline - performance.now(), this.timedOut);
      void promised.then((outcome) => {
        clearTimeout(timer);
        this.tick();
        resolve(this.isLate ? this.timedOut : outcome);
      });
    });
  }
}
