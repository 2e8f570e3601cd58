// Running batches: each request goes to the host, and its outcome back to the engine.
import { runtime } from "#runtime";
import { Clock } from "./clock.js";
import type { Current } from "./current.js";
import { type Host, answer } from "./host.js";
import { Link } from "./link.js";
import { thrownOutcome } from "./outcomes.js";
import type { Outcome, Request } from "./requests.js";

export interface Settings {
  host: Host;
  /** Whether an import table names files. */
  loadsFiles: boolean;
  verbose: boolean;
  daemon: boolean;
  expressions: boolean;
  crlf: boolean;
  /** In seconds. */
  timeLimit: number | undefined;
}

function failureOf(request: Request, thrown: unknown): Outcome {
  return thrownOutcome(thrown, "args" in request ? request.args : []);
}

export class Session implements Current {
  readonly symbols = new Link();
  readonly engine = this.symbols.engine;
  readonly #host: Host;
  readonly #clock: Clock | undefined;
  /** An error that no instruction threw, and that none has failed with yet. */
  #accident: Outcome | undefined;
  /** Gives up waiting for the current fixture, whose promise the accident may have orphaned. */
  #interrupt: ((outcome: Outcome) => void) | undefined;

  constructor(settings: Settings) {
    this.#host = settings.host;
    this.#clock = settings.timeLimit === undefined ? undefined : new Clock(settings.timeLimit);
    if (settings.verbose) {
      this.engine.trace();
    }
    if (settings.expressions) {
      this.engine.offer_expressions();
    }
    if (settings.loadsFiles) {
      this.engine.offer_imports();
    }
    if (settings.host.habits.name === "slimjs") {
      this.engine.keep_slimjs_habits();
    }
    if (settings.crlf) {
      this.engine.assume_crlf();
    }
  }

  blame(error: unknown): void {
    if (this.#interrupt) {
      this.#interrupt(thrownOutcome(error));
    } else {
      this.#accident ??= thrownOutcome(error);
    }
  }

  async runBatch(): Promise<Uint8Array> {
    const work = (): Outcome | Promise<Outcome> | undefined => this.#runUntilWaiting();
    this.#clock?.beginBatch();
    for (;;) {
      const pending = this.#clock ? this.#clock.slice(work) : work();
      if (!pending) {
        return this.engine.reply();
      }
      this.symbols.resolve(await pending);
    }
  }

  /** Answers requests until the batch ends, or until an outcome has to wait. It gives that one. */
  #runUntilWaiting(): Outcome | Promise<Outcome> | undefined {
    const clock = this.#clock;
    for (let request = this.symbols.next(); request; request = this.symbols.next()) {
      clock?.beginRequest(this.engine.remaining());
      const promisesBefore = runtime.promiseCount();
      const outcome = this.#answer(request);
      clock?.tick();
      if (clock?.isLate) {
        void Promise.resolve(outcome).catch(() => {});
        return clock.timedOut;
      }
      if (outcome instanceof Promise || runtime.promiseCount() !== promisesBefore) {
        return this.#waitFor(request, outcome);
      }
      if (clock?.isSliceOver) {
        return this.#unlessAccident(request, outcome);
      }
      this.symbols.resolve(this.#unlessAccident(request, outcome));
    }
    return undefined;
  }

  #answer(request: Request): Outcome | Promise<Outcome> {
    try {
      return answer(request, this.#host, this.symbols);
    } catch (thrown) {
      return failureOf(request, thrown);
    }
  }

  async #waitFor(request: Request, promised: Outcome | Promise<Outcome>): Promise<Outcome> {
    const ended = new Promise<Outcome>((resolve) => {
      this.#interrupt = resolve;
      // Node finds a rejected promise that nobody waits for only when the event loop turns.
      void Promise.resolve(promised)
        .catch((thrown: unknown) => failureOf(request, thrown))
        .then((outcome) => runtime.afterTurn(outcome))
        .then(resolve);
    });
    const outcome = await (this.#clock?.race(ended) ?? ended);
    this.#interrupt = undefined;
    return this.#unlessAccident(request, outcome);
  }

  /** An accident between instructions fails the next call that would otherwise have worked. */
  #unlessAccident(request: Request, outcome: Outcome): Outcome {
    const accident = this.#accident;
    if (!accident || request.kind !== "invoke") {
      return outcome;
    }
    if (["notFound", "failure", "error", "timedOut"].includes(outcome.kind)) {
      return outcome;
    }
    this.#accident = undefined;
    return accident;
  }
}
