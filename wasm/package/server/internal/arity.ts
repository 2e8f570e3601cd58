// How many arguments a function takes. Its `length` leaves out optional and rest parameters and
// the use of `arguments`, so the answer comes from its source.
import type * as Acorn from "acorn";

export type Callable = { length: number };

export interface Counts {
  fewest: number;
  most: number;
}

const OPTIONS: Acorn.Options = {
  ecmaVersion: "latest",
  allowImportExportEverywhere: true,
  allowSuperOutsideMethod: true,
  checkPrivateFields: false,
};

const known = new WeakMap<Callable, Counts>();

export function countsOf(callable: Callable): Counts {
  const counts = known.get(callable) ?? readCounts(callable);
  known.set(callable, counts);
  return counts;
}

/** TypeScript's `title?` leaves no trace, so any parameter after the first may be left out. */
function readCounts(callable: Callable): Counts {
  let fewest = Math.min(callable.length, 1);
  let syntax = syntaxOf(callable);
  if (syntax?.type === "ClassExpression") {
    const own = syntax.body.body
      .filter((member) => member.type === "MethodDefinition")
      .find((method) => method.kind === "constructor");
    if (!own) {
      const parent = Object.getPrototypeOf(callable) as Callable;
      return { fewest, most: parent === Function.prototype ? 0 : countsOf(parent).most };
    }
    syntax = own.value;
  }
  if (!syntax || !("params" in syntax)) {
    return { fewest, most: Infinity };
  }
  const [first] = syntax.params;
  const parts = [...partsOf(syntax.body)];
  if (first?.type === "Identifier" && parts.some((part) => isName(testedBy(part), first.name))) {
    fewest = 0;
  }
  const isOpen =
    syntax.params.at(-1)?.type === "RestElement" || parts.some((part) => isName(part, "arguments"));
  return { fewest, most: isOpen ? Infinity : syntax.params.length };
}

/** Nothing for a native or bound function, which has no source. */
function syntaxOf(callable: Callable): Acorn.AnyNode | undefined {
  const source = Function.prototype.toString.call(callable);
  const asMethod = parse(`{${source}}`);
  const [method] = asMethod?.type === "ObjectExpression" ? asMethod.properties : [];
  return method?.type === "Property" ? method.value : parse(source);
}

function parse(expression: string): Acorn.Expression | undefined {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most runs never load it
  const acorn = require("acorn") as typeof Acorn;
  try {
    return acorn.parseExpressionAt(expression, 0, OPTIONS);
  } catch {
    return undefined;
  }
}

/** `node` and all that is in it, but for inner functions that have `arguments` of their own. */
function* partsOf(node: Acorn.AnyNode): Generator<Acorn.AnyNode> {
  yield node;
  for (const [field, value] of Object.entries(node)) {
    const isMemberName = ["key", "property"].includes(field) && !Reflect.get(node, "computed");
    for (const child of isMemberName ? [] : ([value].flat() as (Acorn.AnyNode | null)[])) {
      if (typeof child?.type === "string" && !child.type.startsWith("Function")) {
        yield* partsOf(child);
      }
    }
  }
}

function isName(node: Acorn.AnyNode | undefined, name: string): boolean {
  return node?.type === "Identifier" && node.name === name;
}

/** What `node` asks the presence of, as a body must of an optional parameter. */
function testedBy(node: Acorn.AnyNode): Acorn.AnyNode | undefined {
  switch (node.type) {
    case "IfStatement":
    case "ConditionalExpression":
      return node.test;
    case "LogicalExpression":
      return node.left;
    case "AssignmentExpression":
      return ["??=", "||="].includes(node.operator) ? node.left : undefined;
    case "UnaryExpression":
      return node.operator === "!" ? node.argument : undefined;
    case "MemberExpression":
      return node.optional ? node.object : undefined;
    case "CallExpression":
      return node.optional ? node.callee : undefined;
    case "BinaryExpression":
      return comparedWithUndefined(node);
    default:
      return undefined;
  }
}

function comparedWithUndefined(comparison: Acorn.BinaryExpression): Acorn.AnyNode | undefined {
  const { left, operator, right } = comparison;
  const literal = right.type === "Literal" ? right.value : undefined;
  if (left.type === "UnaryExpression" && left.operator === "typeof") {
    // A minifier shortens "undefined" to "u".
    return literal === "undefined" || literal === "u" ? left.argument : undefined;
  }
  const isVoid = right.type === "UnaryExpression" && right.operator === "void";
  const isLooseNull = literal === null && (operator === "==" || operator === "!=");
  return isVoid || isLooseNull || isName(right, "undefined") ? left : undefined;
}
