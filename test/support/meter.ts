/** The step meter, and the rewrite that makes code report to it as `__meter`. */
import { ts } from "ts-morph";

const sizeOf = (items) => items?.length ?? items?.size ?? 0;

/** The length of the stretch that `start` and `end` name, as for `slice`. */
function stretch({ length }, start = 0, end = length) {
  const clamp = (at) => (at < 0 ? Math.max(0, length + at) : Math.min(at, length));
  return Math.max(0, clamp(end) - clamp(start));
}

const whole = (target) => sizeOf(target);
const made = (_target, _args, result) => sizeOf(result);
const searched = (target, [, from], at) => stretch(target, from, at < 0 ? undefined : at + 1);

/**
 * The items that a method touches, from its receiver, arguments and result. Methods that call back
 * for each item, such as `map`, are not here, since the calls are counted.
 */
const METHODS = {
  sort: whole,
  toSorted: whole,
  reverse: whole,
  toReversed: whole,
  with: whole,
  join: whole,
  shift: whole,
  unshift: whole,
  splice: (target, [start], removed) => stretch(target, start) + removed.length,
  toSpliced: made,
  slice: made,
  concat: made,
  flat: made,
  fill: (target, [, start, end]) => stretch(target, start, end),
  copyWithin: (target, [, start, end]) => stretch(target, start, end),
  set: (_target, [source]) => source.length,
  indexOf: searched,
  lastIndexOf: (target, [, from = Infinity], at) => stretch(target, at < 0 ? 0 : at, from + 1),
  includes: (target, args) => searched(target, args, target.indexOf(...args)),
  // Of `Array`, the typed arrays and `Object`.
  from: made,
  keys: made,
  values: made,
  entries: made,
};

const TypedArray = Object.getPrototypeOf(Int32Array);
const isList = (value) => Array.isArray(value) || value instanceof TypedArray;
const isBuiltIn = (value) =>
  isList(value) || value === Array || value === Object || value?.prototype instanceof TypedArray;

/** Stands in for a built-in receiver during one call. */
class Charged {
  constructor(target) {
    this.target = target;
  }
}

for (const [name, touched] of Object.entries(METHODS)) {
  Charged.prototype[name] = function (...args) {
    const result = this.target[name](...args);
    meter.steps += touched(this.target, args, result);
    return result;
  };
}

export const meter = {
  steps: 0,
  receiver: (value) => (isBuiltIn(value) ? new Charged(value) : value),
  /** A new collection costs its size, unless it is a view of a buffer that exists. */
  construct(Class, ...args) {
    const value = new Class(...args);
    const isCollection = isList(value) || value instanceof Set || value instanceof Map;
    const isView = value instanceof TypedArray && value.buffer === args[0];
    if (isCollection && !isView) meter.steps += sizeOf(value);
    return value;
  },
  spread(iterable) {
    const items = isList(iterable) ? iterable : [...iterable];
    meter.steps += items.length;
    return items;
  },
};

const COLLECTION = /^(\w*Array|Set|Map)$/;

/** A TypeScript transformer. */
export const countSteps = (context) => (file) => {
  const { factory } = context;
  const member = (name) =>
    factory.createPropertyAccessExpression(factory.createIdentifier("__meter"), name);
  const call = (name, ...args) => factory.createCallExpression(member(name), undefined, args);

  const counted = (body) => {
    const tick = factory.createPostfixIncrement(member("steps"));
    return ts.isBlock(body) || ts.isStatement(body)
      ? factory.createBlock([factory.createExpressionStatement(tick), body])
      : factory.createParenthesizedExpression(factory.createComma(tick, body));
  };

  const charged = (node) => {
    if (ts.isSpreadElement(node))
      return factory.createSpreadElement(call("spread", node.expression));
    if (ts.isNewExpression(node) && COLLECTION.test(node.expression.text ?? "")) {
      return call("construct", node.expression, ...(node.arguments ?? []));
    }
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return node;
    const { expression: target, name } = node.expression;
    if (!Object.hasOwn(METHODS, name.text) || target.kind === ts.SyntaxKind.SuperKeyword)
      return node;
    const receiver = call("receiver", target);
    if (!ts.isOptionalChain(node)) {
      const method = factory.createPropertyAccessExpression(receiver, name);
      return factory.createCallExpression(method, undefined, node.arguments);
    }
    const questionDot = factory.createToken(ts.SyntaxKind.QuestionDotToken);
    const method = factory.createPropertyAccessChain(receiver, questionDot, name);
    return factory.createCallChain(method, node.questionDotToken, undefined, node.arguments);
  };

  const visit = (node) => {
    const isLoop = ts.isIterationStatement(node, false);
    const isFunction = ts.isFunctionLike(node) && !ts.isConstructorDeclaration(node);
    const body = isLoop ? node.statement : isFunction ? node.body : undefined;
    const visitChild = (child) => (child === body ? counted(visit(child)) : visit(child));
    return charged(ts.visitEachChild(node, visitChild, context));
  };
  return visit(file);
};
