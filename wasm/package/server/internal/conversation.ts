// One conversation, from the greeting to `bye`.
import { Script, createContext } from "node:vm";
import { encode } from "../../encode.js";
import { guarded } from "../../internal/core.js";
import type { Argument } from "../index.js";
import { core } from "./engine.js";
import { type Outcome, classNameOf, type classesOf, construct, describe, invoke, systemUnderTestOf } from "./host.js";

export interface Settings {
  classes: Map<string, ReturnType<typeof classesOf>[number][1]>;
  verbose: boolean;
  /** 0 is no limit. */
  seconds: number;
}

type Work = () => Outcome | Promise<Outcome>;

const [callWork, timedContext] = [new Script("work()"), createContext({ work: undefined })];
/** Timers take no more. */
const LONGEST = 2 ** 31 - 1;

/** Code that never yields is stopped at the deadline. A promise is only no longer waited for. */
async function within(milliseconds: number, work: Work): Promise<Outcome> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = Math.min(Math.max(Math.ceil(milliseconds), 1), LONGEST);
  const late = new Promise<Outcome>((resolve) => (timer = setTimeout(resolve, timeout, { kind: "timedOut" })));
  try {
    timedContext.work = work;
    return await Promise.race([callWork.runInContext(timedContext, { timeout }) as ReturnType<Work>, late]);
  } catch (error) {
    if ((error as { code?: string } | null)?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return { kind: "timedOut" };
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

class Session {
  readonly engine: core.Conversation;
  readonly #objects = new Map<number, object>();
  #lastHandle = 0;

  constructor(readonly settings: Settings) {
    this.engine = new core.Conversation(settings.verbose);
  }

  async runBatch(): Promise<Uint8Array> {
    let [timedInstruction, deadline] = [-1, 0];
    for (let request; (request = this.engine.request()); ) {
      const [kind, handle, name, ...args] = request as [string, number, string, ...unknown[]];
      if (kind === "release") this.#objects.delete(handle);
      else if (kind === "trace") console.log(name);
      else {
        const work = this.#workFor(kind, this.#objects.get(handle) ?? {}, name, this.#nest(args));
        if (timedInstruction !== (timedInstruction = this.engine.remaining())) deadline = performance.now() + 1000 * this.settings.seconds;
        try {
          const outcome = this.settings.seconds ? within(deadline - performance.now(), work) : work();
          this.#resolve(outcome instanceof Promise ? await outcome : outcome);
        } catch (error) {
          this.#resolve({ kind: "exception", error });
        }
      }
    }
    return guarded(() => this.engine.reply());
  }

  #workFor(kind: string, object: object, name: string, args: Argument[]): Work {
    if (kind === "construct") return () => construct(this.settings.classes.get(name), args);
    if (kind === "invoke") return () => invoke(object, name, args);
    return kind === "describe" ? () => ({ kind: "text", text: describe(object) }) : () => systemUnderTestOf(object);
  }

  /** A list is `true`, its items and `false`; a number is a handle. */
  #nest(flat: unknown[]): Argument[] {
    const outer: Argument[][] = [];
    let list: Argument[] = [];
    for (const value of flat) {
      if (value === true) {
        outer.push(list);
        list.push((list = []));
      } else if (value === false) list = outer.pop() ?? [];
      else list.push(typeof value === "number" ? (this.#objects.get(value) ?? null) : (value as string | null));
    }
    return list;
  }

  #resolve(outcome: Outcome): void {
    if (outcome.kind === "list") return guarded(() => this.engine.resolve_list(...outcome.shape));
    if (outcome.kind === "exception") {
      const error = outcome.error instanceof Error ? outcome.error : { name: "", message: describe(outcome.error), stack: "" };
      return this.engine.resolve("exception", String(error.message || error.name), 0, `${classNameOf(error)} ${error.name}`, String(error.stack ?? ""));
    }
    if (outcome.kind === "object") this.#objects.set((this.#lastHandle = (this.#lastHandle + 1) >>> 0), outcome.object);
    this.engine.resolve(outcome.kind, "text" in outcome ? outcome.text : "", outcome.kind === "object" ? this.#lastHandle : this.settings.seconds, "", "");
  }
}

export async function converse(settings: Settings, input: AsyncIterable<Uint8Array>, send: (bytes: Uint8Array) => Promise<void>): Promise<void> {
  const session = new Session(settings);
  /** Whether the conversation goes on. */
  const take = async (chunk?: Uint8Array): Promise<boolean> => {
    session.engine.push(chunk);
    let begun;
    while ((begun = guarded(() => session.engine.begin()))) await send(await session.runBatch());
    return begun === undefined;
  };
  try {
    await send(encode({ greeting: core.current_version() }));
    for await (const chunk of input) if (!(await take(chunk))) return;
    await take();
  } finally {
    session.engine.free();
  }
}
