/** A semiring for `query semiring`: the fewest true variables of any model. */
export default {
  zero: Infinity,
  one: 0,
  plus: Math.min,
  times: (first: number, second: number): number => first + second,
  label: (literal: number): number => literal > 0 ? 1 : 0,
};
