import { IntList } from "../../base/int_list.ts";
import type { Algebra } from "../shared/linear/algebra.ts";
import { SlackPropagator } from "../shared/linear/slack_propagator.ts";
import { constraintsOf, type LinearProblem } from "../shared/constraint.ts";
import { Search } from "../shared/linear/search.ts";
import { sweep } from "../shared/linear/sweep.ts";
import type { Scanner } from "../../kernel/scanner.ts";

function nextStep(scanner: Scanner): boolean {
  for (; scanner.nextLine(); scanner.skipLine()) if (!scanner.accept("c")) return true;
  return false;
}

function followSweep<Value>(problem: LinearProblem, scanner: Scanner, algebra: Algebra<Value>): Value | undefined {
  const list = new IntList();
  const hosts = new Map<number, number>();
  let goesOn = nextStep(scanner);
  for (; goesOn && scanner.accept("m"); goesOn = nextStep(scanner)) hosts.set(scanner.int() - 1, scanner.int() - 1);
  if (!goesOn || !scanner.accept("o")) scanner.expected('the order, as "o 2 1 3 0"');
  scanner.list(list);
  const order = new Set(list.view());
  if (order.size < list.size) scanner.reject("the order has a variable twice");
  for (const variable of order) {
    if (problem.shown[variable] !== 1) scanner.reject(`there is no shown variable ${variable}`);
  }
  const constraints = constraintsOf(problem);
  for (const { literal } of constraints.flatMap(({ terms }) => terms)) {
    if (!order.has(Math.abs(literal))) scanner.reject(`the order lacks variable ${Math.abs(literal)}`);
  }
  for (const work = sweep({ variables: problem.variables, constraints }, { order: [...order], hosts }, algebra);;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

function followSearch<Value>(problem: LinearProblem, scanner: Scanner, algebra: Algebra<Value>): Value | undefined {
  const { shown } = problem;
  const propagator = new SlackPropagator(problem.variables, constraintsOf(problem));
  const search: Search<Value> = new Search(propagator, shown, algebra, ({ variables }) => {
    let goesOn = nextStep(scanner);
    for (; goesOn && scanner.accept("f"); goesOn = nextStep(scanner)) search.forget();
    if (!goesOn || !scanner.accept("d")) scanner.expected(`a decision for the part with variable ${variables[0]}`);
    const literal = scanner.int();
    if (!variables.includes(Math.abs(literal))) {
      scanner.reject(`${literal} is not an open literal of the part with variable ${variables[0]}`);
    }
    const missed = shown[Math.abs(literal)] ? undefined : variables.find((variable) => shown[variable]);
    if (missed !== undefined) scanner.reject(`the hidden ${literal} is decided before the shown variable ${missed}`);
    return literal;
  });
  return search.run();
}

/** The value of all models, found as the proof says, or undefined if there is none. */
export function replay<Value>(problem: LinearProblem, scanner: Scanner, algebra: Algebra<Value>): Value | undefined {
  if (!nextStep(scanner) || !["p", "linear", "1"].every((word) => scanner.accept(word))) {
    scanner.expected('"p linear 1"');
  }
  const isSweep = scanner.accept("sweep");
  if (!isSweep && !scanner.accept("search")) scanner.expected('"search" or "sweep"');
  const value = (isSweep ? followSweep : followSearch)(problem, scanner, algebra);
  if (nextStep(scanner)) scanner.reject("the proof goes on after the count is found");
  return value;
}
