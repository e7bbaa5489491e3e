/** Rewrites a source file so that each of its arithmetic slips can be switched on while it runs. */
import ts from 'typescript';

const SWAPS: Record<string, string> = { '+': '-', '-': '+', '*': '/', '/': '*', '**': '*' };
/** What is done to the right-hand side of a compound assignment. */
const INVERSES: Record<string, string> = { '+=': '-', '-=': '-', '*=': '1/', '/=': '1/' };
const CALLS: Record<string, string> = { 'Math.min': 'Math.max', 'Math.max': 'Math.min', 'Math.abs': '' };

const isText = (node: ts.Node): boolean =>
  ts.isStringLiteralLike(node) ||
  ts.isTemplateExpression(node) ||
  (ts.isBinaryExpression(node) &&
    node.operatorToken.getText() === '+' &&
    [node.left, node.right].some(isText));

/** `register` takes a mutant's name and gives its number. The result calls the globals of mutants.ts. */
export function instrument(file: string, source: string, register: (name: string) => number): string {
  const tree = ts.createSourceFile(file, source, ts.ScriptTarget.Latest, true);
  let temporaries: string[] = [];
  const declared = () => (temporaries.length > 0 ? `var ${temporaries.join()};` : '');

  function choice(at: ts.Node, change: string, operands: ts.Node[], forms: (...names: string[]) => string[]) {
    const { line, character } = tree.getLineAndCharacterOfPosition(at.getStart());
    const id = register(`${file}:${line + 1}:${character + 1} ${change}`);
    const names = operands.map((_, index) => `$${id}_${index}`);
    temporaries.push(...names);
    const stores = operands.map((operand, index) => `${names[index]} = ${rewrite(operand)}`);
    const [right, wrong] = forms(...names);
    return `(${stores.join()}, $armed[${id}] && $slips(${id}, ${right}, ${wrong}) ? ${wrong} : ${right})`;
  }

  function mutated(node: ts.Node): string | undefined {
    if (ts.isBinaryExpression(node) && !isText(node) && !isText(node.right)) {
      const { left, operatorToken, right } = node;
      const sign = operatorToken.getText();
      const [swap, inverse] = [SWAPS[sign], INVERSES[sign]];
      if (swap)
        return choice(operatorToken, `${sign} to ${swap}`, [left, right], (a, b) => [
          a + sign + b,
          a + swap + b,
        ]);
      if (inverse)
        return `${rewrite(left)} ${sign} ${choice(operatorToken, `${sign} inverted`, [right], (a) => [a, inverse + a])}`;
    }
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken)
      return choice(node, 'minus dropped', [node.operand], (a) => [`-${a}`, a]);
    if (ts.isCallExpression(node) && Object.hasOwn(CALLS, node.expression.getText())) {
      const [callee, given] = [node.expression.getText(), [...node.arguments]];
      const operands = given.map((entry) => (ts.isSpreadElement(entry) ? entry.expression : entry));
      return choice(node, `${callee} to ${CALLS[callee] || 'nothing'}`, operands, (...names) => {
        const list = names.map((name, index) => (ts.isSpreadElement(given[index]) ? `...${name}` : name));
        return [callee, CALLS[callee]].map((name) => `${name}(${list.join()})`);
      });
    }
  }

  function spliced(node: ts.Node): string {
    let [text, from] = ['', node.getStart()];
    ts.forEachChild(node, (child) => {
      text += source.slice(from, child.getStart()) + rewrite(child);
      from = child.end;
    });
    return text + source.slice(from, node.end);
  }

  function rewrite(node: ts.Node): string {
    if (ts.isTypeNode(node)) return node.getText();
    if (
      ts.isNewExpression(node) &&
      /^new Map(<.*>)?\(\)$/.test(node.getText()) &&
      !ts.findAncestor(node, ts.isFunctionLike)
    )
      return '$cache()';
    if (!ts.isFunctionLike(node.parent) || (node.parent as ts.FunctionLikeDeclaration).body !== node)
      return mutated(node) ?? spliced(node);
    // Temporaries that are local to each function stay in registers.
    const outer = temporaries;
    temporaries = [];
    const body = mutated(node) ?? spliced(node);
    const text = ts.isBlock(node) ? `{${declared()}${body.slice(1)}` : `{${declared()}return ${body}}`;
    temporaries = outer;
    return text;
  }

  return spliced(tree) + `\n${declared()}`;
}
