// Slim matches a method by its number of arguments. `length` gives the least; only the source gives
// the most.

type Callable = { length: number };

const NOT_CODE = /\/\*[\s\S]*?\*\/|\/\/.*|(["'`])(?:\\[\s\S]|(?!\1)[^\\])*\1/g;
const known = new WeakMap<Callable, number>();

/** The number of parameters in the list that `source` starts with. */
function countParameters(source: string): number {
  let [depth, count, begun] = [0, 0, false];
  for (const [token] of source.matchAll(/\.\.\.|\S/g)) {
    if (depth === 1 && token === "..." && !begun) {
      return Infinity;
    }
    if (depth === 1 && token === ",") {
      begun = false;
    } else if (depth === 1 && token !== ")" && !begun) {
      [count, begun] = [count + 1, true];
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

export function takes(callable: Callable, count: number): boolean {
  if (count <= callable.length) {
    return count === callable.length;
  }
  if (!known.has(callable)) {
    known.set(callable, mostArguments(callable));
  }
  return count <= (known.get(callable) ?? 0);
}
