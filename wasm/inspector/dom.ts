// Building the page. Text only ever becomes text nodes, so nothing in a capture is read as HTML.

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className = "",
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  if (className) {
    made.className = className;
  }
  made.append(...children);
  return made;
}

export function button(
  className: string,
  label: string,
  act: (pressed: HTMLButtonElement) => void,
): HTMLButtonElement {
  const made = element("button", className, label);
  made.onclick = () => act(made);
  return made;
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;

export function duration(milliseconds: number): string {
  if (milliseconds >= 1000) {
    return `${(milliseconds / 1000).toFixed(2)} s`;
  }
  return `${milliseconds.toFixed(milliseconds < 10 ? 2 : 0)} ms`;
}

/** Controls, characters of no width, unusual spaces, and a plain space at the end of a line. */
const UNSEEN = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]|(?! )\p{Zs}| (?= {0,40}$)/gmu;

/** The start of a text, with each character that cannot be seen made visible. */
export function shown(text: string, most: number, keepLines = false): string {
  const visible = (character: string): string => {
    const code = character.codePointAt(0) ?? 0;
    if (code > 32) {
      return `\\u{${code.toString(16)}}`;
    }
    const picture = code === 32 ? "␣" : String.fromCharCode(0x2400 + code);
    return keepLines && "\n\t".includes(character) ? picture + character : picture;
  };
  return (text.length > most ? `${text.slice(0, most)}…` : text).replace(UNSEEN, visible);
}

/** Shows `entries` a page at a time, so that a long list never freezes the page. */
export function paged<T>(
  parent: HTMLElement,
  entries: readonly T[],
  show: (entry: T, index: number) => void,
  start = 0,
): void {
  const end = Math.min(start + 200, entries.length);
  entries.slice(start, end).forEach((entry, index) => show(entry, start + index));
  if (end === entries.length) {
    return;
  }
  const next = (): void => {
    observer.disconnect();
    more.remove();
    paged(parent, entries, show, end);
  };
  const more = button(
    "more",
    `Show more (${(entries.length - end).toLocaleString("en")} left)`,
    next,
  );
  const observer = new IntersectionObserver(([seen]) => seen?.isIntersecting && next());
  parent.append(more);
  observer.observe(more);
}

/** Long work in slices. Starting one ends the one before it. */
export class Slices {
  #current = 0;

  /**
   * Runs `work` to its end, and lets the browser handle events at its yields. Returns nothing if
   * newer work has started.
   */
  async run<T>(work: Generator<void, T>): Promise<T | undefined> {
    const own = ++this.#current;
    for (let since = performance.now(); own === this.#current;) {
      const step = work.next();
      if (step.done) {
        return step.value;
      }
      if (performance.now() - since < 25) {
        continue;
      }
      await new Promise((resolve) => setTimeout(resolve));
      since = performance.now();
    }
    return undefined;
  }
}
