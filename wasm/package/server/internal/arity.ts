// Slim matches a method by its number of arguments. Only the source gives the most.

type Callable = { length: number };

const NOT_CODE = /\/\*[\s\S]*?\*\/|\/\/.*|(["'`])(?:\\[\s\S]|(?!\1)[^\\])*\1/g;
const known = new WeakMap<Callable, number>();

/** The number of parameters in the list that `source` starts with. */
function countParameters(source: string): number {
  let depth = 0;
  let count = 0;
  let begun = false;
  for (const [token] of source.matchAll(/\.\.\.|\S/g)) {
    if (depth === 1 && token === "..." && !begun) {
      return Infinity;
    }
    if (depth === 1 && token === ",") {
      begun = false;
    } else if (depth === 1 && token !== ")" && !begun) {
      count++;
      begun = true;
    }
    if ("([{".includes(token)) {
      depth++;
    } else if (")]}".includes(token) && --depth === 0) {
      return count;
    }
  }
  return Infinity;
}

function mostArguments(callable: Callable): number {
  const source = Function.prototype.toString
    .call(callable)
    .replace(NOT_CODE, (_, quote?: string) => (quote ? "0" : " "));
  if (source.includes("[native code]") || /\barguments\b/.test(source)) {
    return Infinity;
  }
  if (!/^class\b(?!\s*\()/.test(source)) {
    return /^(async\s+)?[\w$]+\s*=>/.test(source)
      ? 1
      : countParameters(source.slice(source.indexOf("(")));
  }
  const own = /[{};\n]\s*constructor\s*(?=\()/.exec(source);
  if (own) {
    return countParameters(source.slice(own.index + own[0].length));
  }
  const parent = Object.getPrototypeOf(callable) as Callable;
  return parent === Function.prototype ? 0 : mostArguments(parent);
}

/** Whether the function's body asks if its first parameter is there, as it must of an optional one. */
function testsFirstParameter(callable: Callable): boolean {
  const source = Function.prototype.toString.call(callable);
  const start = source.startsWith("class") ? source.search(/\bconstructor\s*\(/) : 0;
  const name = /^(?:async\s+)?(\w+)(?=\s*=>)|\(\s*(\w+)/
    .exec(source.slice(start))
    ?.slice(1)
    .join("");
  const after = String.raw`\b${name}\s*(\?|\|\||&&|[!=]=\s*null|[!=]==?\s*(undefined|void 0))`;
  const before = String.raw`!${name}\s*[)&|?]|if\s*\(\s*${name}\s*\)|typeof\s+${name}\s*[!=]=+\s*.u`;
  return name !== undefined && new RegExp(`${after}|${before}`).test(source);
}

/** TypeScript's `title?` leaves no trace, so any parameter after the first may be left out. */
export function takes(callable: Callable, count: number): boolean {
  if (count <= callable.length) {
    return count === callable.length || count > 0 || testsFirstParameter(callable);
  }
  if (!known.has(callable)) {
    known.set(callable, mostArguments(callable));
  }
  return count <= (known.get(callable) ?? 0);
}
