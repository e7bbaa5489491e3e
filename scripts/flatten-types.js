/** Writes a type out in full, so that its declaration needs neither zod nor the files that it was inferred from. */

/** `named` maps an object type that is to keep its name to that name. */
export function flatten(ts, checker, root, named) {
  const { TypeFlags, SymbolFlags } = ts;

  function member(symbol, above) {
    const isOptional = symbol.flags & SymbolFlags.Optional;
    const comment = ts.displayPartsToString(symbol.getDocumentationComment(checker)).replaceAll('\n', ' ');
    const type = print(checker.getTypeOfSymbol(symbol), above);
    return `${comment && `/** ${comment} */\n`}${JSON.stringify(symbol.name)}${isOptional ? '?' : ''}: ${type};`;
  }

  function print(type, outer) {
    if (named.has(type)) return named.get(type);
    if (outer.includes(type))
      throw new Error(`${checker.typeToString(type)} holds itself, which JSON cannot.`);
    const above = [...outer, type];
    if (type.isUnion()) return `(${[...new Set(type.types.map((part) => print(part, above)))].join(' | ')})`;
    if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection))) return checker.typeToString(type);
    const items = () => checker.getTypeArguments(type).map((item) => print(item, above));
    if (checker.isTupleType(type)) return `[${items().join(', ')}]`;
    if (checker.isArrayType(type)) return `${items()[0]}[]`;
    const entries = checker
      .getIndexInfosOfType(type)
      .map((info) => `[key: string]: ${print(info.type, above)};`);
    const members = checker.getPropertiesOfType(type).map((symbol) => member(symbol, above));
    return `{\n${[...entries, ...members].join('\n')}\n}`;
  }

  return print(root, []);
}
