import { InputError, type Place, placed, SettingError } from "../base/errors.ts";

/** Shows that a circuit is wrong: literals on which it differs from the formula, or the node that breaks a rule. */
export type Witness = { readonly assignment: readonly number[] } | { readonly node: number };

/** A certificate breaks a rule. Commands exit with 1. */
export class Rejection extends Error {
  override readonly name = "Rejection";

  constructor(reason: string, place?: Place, readonly witness?: Witness) {
    super(placed(reason, place));
  }
}

/** A file may not be read. That is neither a wrong proof nor a failure of ours. */
export class Unreadable extends InputError {}

/** What would be bad input in a user's own file is damage in a certificate's. Other errors stay as they are. */
export function asRejection(error: unknown): unknown {
  if (error instanceof Unreadable || error instanceof SettingError) return error;
  return error instanceof InputError ? new Rejection(error.message) : error;
}
