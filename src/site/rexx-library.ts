import { createLibrary } from '../builtins/library.js';
import { ZJ_FUNCTIONS } from '../builtins/zj/functions.js';
import type { Library } from '../interpreter/library.js';

type Extras = NonNullable<Parameters<typeof createLibrary>[0]>;

/** The standard, TSO and zj functions and environments, with a caller's own beside them. */
export function libraryWith(extras: Pick<Extras, 'functions' | 'environments'>): Library {
  return createLibrary({ ...extras, functions: [...ZJ_FUNCTIONS, ...(extras.functions ?? [])] });
}

let shared: Library | undefined;

/** Programs keep their compiled code for each library, so all rules and plain batch execs use this one. */
export function productLibrary(): Library {
  return (shared ??= libraryWith({}));
}
