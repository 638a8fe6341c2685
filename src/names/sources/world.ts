import { cached } from '../../cached.js';
import type { Project } from '../../project/project.js';
import { membersIn, type MemberDeclaration } from '../../surface/members.js';
import type { Reachable } from '../../surface/reachable.js';
import { findSurface } from '../../surface/surface.js';
import { Conversions } from './conversions.js';
import { Fits } from './fits.js';
import { ForeignNames } from './foreign-names.js';
import { Holders } from './holders.js';
import { Ledger } from './ledger.js';
import { Lineage } from './lineage.js';
import { Marks } from './marks.js';
import { Outside } from './outside.js';
import { Untyped } from './untyped.js';

/** The parts of the judge, for one project. */
export class World {
  readonly surface: Reachable;
  readonly declarationsByName = new Map<string, MemberDeclaration[]>();
  readonly foreignNames: ForeignNames;
  readonly ledger: Ledger;
  readonly outside: Outside;
  readonly holders: Holders;
  readonly lineage: Lineage;
  readonly marks: Marks;
  readonly fits: Fits;
  readonly conversions: Conversions;
  readonly untyped: Untyped;

  constructor(
    readonly project: Project,
    mostCauses: number,
  ) {
    this.surface = findSurface(project);
    for (const member of [...project.sources].flatMap(membersIn))
      cached(this.declarationsByName, member.name.text, () => []).push(member);
    this.ledger = new Ledger(project.checker);
    this.outside = new Outside(this);
    this.holders = new Holders(project, this.outside, mostCauses);
    this.foreignNames = new ForeignNames(project, this.holders);
    this.lineage = new Lineage(this.holders);
    this.marks = new Marks(this.holders, this.ledger);
    this.fits = new Fits(this);
    this.conversions = new Conversions(this);
    this.untyped = new Untyped(this);
  }
}
