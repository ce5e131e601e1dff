/**
 * A check of `chisel doctor` gives a sentence on what is right, or throws an error that says what is
 * wrong and how to mend it.
 */
export type Check = () => string | Promise<string>;

/** Thrown by a check that does not apply, or that depends on a check which failed. */
export class Skipped extends Error {}
