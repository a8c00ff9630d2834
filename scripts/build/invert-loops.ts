// V8 puts a computation as late as it can, even inside a loop, and takes it out again only if the loop's body is
// sure to run. So a division written before a `for` would be done on every turn. Testing at the bottom prevents that.
import {
  type BlockStatement,
  ForStatement,
  type FunctionDeclaration,
  type IfStatement,
  Node,
  type Parser,
  type Statement,
} from "assemblyscript";

/** `for (start; test; step) body` as `start; if (test) do body while (step, test)`. */
function inverted({ initializer, condition, incrementor, body, range }: ForStatement): Statement | undefined {
  if (!condition) return undefined;
  const next = incrementor ? Node.createCommaExpression([incrementor, condition], range) : condition;
  const loop = Node.createIfStatement(condition, Node.createDoStatement(body, next, range), null, range);
  return Node.createBlockStatement(initializer ? [initializer, loop] : [loop], range);
}

function rewrite(statement: Statement): Statement {
  const parts = statement as Partial<BlockStatement & IfStatement & Pick<FunctionDeclaration, "body">>;
  if (parts.statements) parts.statements = parts.statements.map(rewrite);
  for (const key of ["body", "ifTrue", "ifFalse"] as const) if (parts[key]) parts[key] = rewrite(parts[key]);
  return (statement instanceof ForStatement && inverted(statement)) || statement;
}

export function invertLoops({ sources }: Parser): void {
  for (const source of sources) if (!source.isLibrary) rewrite(source);
}
