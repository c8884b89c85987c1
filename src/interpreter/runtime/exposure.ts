/** PROCEDURE EXPOSE: which of a caller's variables a procedure shares, worked out once for each caller's scope. */
import type { ListedVariable, Variable } from '../syntax/tree.js';
import { text, type Value } from '../value.js';
import { BoundedCache } from './bounded-cache.js';
import { foreignCell, shareForeignCell, type Location, type Slots } from './layout.js';
import { PartlyExposedStem } from './partly-exposed-stem.js';
import { CompoundReference, listedNames, referenceTo, variableNamed, type Reference } from './references.js';
import type { Scope } from './scope.js';

/** One name of the list, with its place on each side. */
class Link {
  private readonly from: Location;
  private readonly to: Location;
  private readonly compound: CompoundReference | undefined;
  private readonly isStem: boolean;

  constructor(variable: Variable, caller: Scope, procedure: Scope, exposedBefore: ReadonlySet<string>) {
    const name = variable.kind === 'compound' ? variable.stem : variable.name;
    this.from = caller.layout.locate(name);
    this.to = procedure.layout.locate(name);
    this.isStem = variable.kind === 'stem';
    this.compound = variable.kind === 'compound' ? visibleCompound(variable, caller, exposedBefore) : undefined;
  }

  connect(callers: Slots, slots: Slots): void {
    const { from, to } = this;
    if (this.isStem) to.write(slots, from.stem(callers));
    else if (this.compound) this.connectElement(this.compound.tail(callers), callers, slots);
    else if (to.kind === 'foreign') shareForeignCell(slots, to.name, foreignCell(callers, to.name));
    else {
      slots[to.slot] = from.holder(callers);
      slots[to.slot + 1] = from.index(callers);
    }
  }

  private connectElement(tail: string, callers: Slots, slots: Slots): void {
    const shared = this.from.stem(callers);
    const stem = (this.to.read(slots) ?? new PartlyExposedStem(shared)) as PartlyExposedStem;
    if (stem === shared) return;
    stem.exposedTails.add(tail);
    this.to.write(slots, stem);
  }
}

/** A tail in the list sees only the variables exposed to its left; the others stand for their names. */
function visibleCompound(
  variable: Variable & { kind: 'compound' },
  caller: Scope,
  exposedBefore: ReadonlySet<string>,
): CompoundReference {
  const tail = variable.tail.map(({ name }) => ({ name, variable: exposedBefore.has(name) }));
  return new CompoundReference({ ...variable, tail }, caller.layout);
}

export class Exposure {
  readonly scope: Scope;
  private readonly links: Link[] = [];

  constructor(variables: readonly Variable[], caller: Scope, step: number) {
    const { image } = caller;
    const simpleNames = new Set(variables.filter(({ kind }) => kind === 'simple').map(({ name }) => name));
    this.scope = image.procedureScope(
      step,
      [...simpleNames].filter((name) => caller.layout.locate(name).kind !== 'foreign'),
    );
    const exposed = new Set<string>();
    for (const variable of variables) {
      this.links.push(new Link(variable, caller, this.scope, exposed));
      exposed.add(variable.name);
    }
  }

  newSlots(callers: Slots): Slots {
    const slots = this.scope.layout.newSlots();
    const { links } = this;
    for (let i = 0; i < links.length; i++) (links[i] as Link).connect(callers, slots);
    return slots;
  }
}

/** An EXPOSE list with `(names)` in it, which has an Exposure for each value that those take. */
export class IndirectExposure {
  private readonly exposures = new BoundedCache<Exposure>();
  private readonly lists = new Map<ListedVariable, Reference>();

  constructor(
    private readonly variables: readonly ListedVariable[],
    private readonly caller: Scope,
    private readonly step: number,
  ) {
    for (const listed of variables) {
      if (listed.indirect) this.lists.set(listed, referenceTo(listed.variable, caller.layout));
    }
  }

  resolve(callers: Slots): Exposure {
    let key: string | undefined;
    for (const list of this.lists.values()) {
      const names = text(listValue(list, callers));
      key = key === undefined ? names : `${key}(${names}`;
    }
    return this.exposures.get(key ?? '') ?? this.exposures.add(key ?? '', this.expand(callers));
  }

  private expand(callers: Slots): Exposure {
    const variables = this.variables.flatMap((listed) => {
      const list = this.lists.get(listed);
      return [listed.variable, ...(list ? listedNames(listValue(list, callers)).map(variableNamed) : [])];
    });
    return new Exposure(variables, this.caller, this.step);
  }
}

function listValue(list: Reference, slots: Slots): Value {
  return list.get(slots) ?? list.derivedName(slots);
}
