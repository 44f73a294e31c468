/** Employees in teams and offices, whose groups have roles that allow resources. */
import { Draws, rows } from "./draws.js";
import type { World } from "./world.js";

export const company: World = {
  name: "company",
  schema: `sort Person: number
sort Team: number
sort Office: number
sort Group: string
sort Role: string
sort Resource: number
relation Employee(key person: Person, team: Team, office: Office)
relation Member(person: Person, grp: Group)
relation Grants(grp: Group, role: Role)
relation Allows(role: Role, resource: Resource)
relation Revoked(person: Person, resource: Resource)
relation Auditor(person: Person)`,

  generate(scale) {
    const draws = new Draws(3, scale);
    const [people, groups, roles] = [draws.many(100_000), draws.few(2000), draws.few(300)];
    const [team, office] = [draws.zipf(draws.many(4000), 20), draws.zipf(draws.few(1500), 30)];
    const [group, role] = [draws.zipf(groups), draws.zipf(roles, 2)];
    const resource = draws.zipf(draws.few(5000), 20);
    const auditors = draws.few(100);
    return {
      Employee: rows(people, (id) => [id, team(), office()]),
      Member: draws.links(people, 4, () => `group-${group()}`),
      Grants: draws
        .links(groups, 2, () => `role-${role()}`)
        .map(([id, to]) => [`group-${id}`, to!]),
      Allows: draws.links(roles, 50, resource).map(([id, to]) => [`role-${id}`, to!]),
      Revoked: draws.links(people >> 2, 3, resource),
      Auditor: rows(auditors, (at) => [Math.floor((at * people) / auditors)]),
    };
  },

  queries: [
    {
      name: "can-use",
      rules: `query q(p, x) := !Revoked(p, x) & exists g, r. Member(p, g) & Grants(g, r) & Allows(r, x)
        order by p`,
      sql: `select person, resource from Member
        join (select distinct grp, resource from Grants join Allows using (role)) using (grp)
        except select person, resource from Revoked`,
      answers: 8_480_811,
    },
    {
      name: "remote-teammates",
      rules: "query q(a, b) := exists t, x, y. Employee(a, t, x) & Employee(b, t, y) & x != y",
      sql: "select a.person, b.person from Employee a join Employee b using (team) where a.office <> b.office",
      answers: 17_418_904,
    },
    {
      name: "colleagues",
      rules: `def SameTeam(a, b) := exists t. Employee(a, t, _) & Employee(b, t, _)
        def SameOffice(a, b) := exists o. Employee(a, _, o) & Employee(b, _, o)
        query q(a, b) := a != b & (SameTeam(a, b) | SameOffice(a, b)) order by a`,
      sql: `select a.person, b.person from Employee a join Employee b using (team) where a.person <> b.person
        union all
        select a.person, b.person from Employee a join Employee b using (office) where a.team <> b.team`,
      answers: 38_491_298,
    },
    {
      name: "independent-auditors",
      rules: "query q(p, a) := Member(p, _) & Auditor(a) & !exists g. Member(p, g) & Member(a, g)",
      sql: `with S as (select m.person as p, a.person as a
          from Member m join (select person, grp from Member join Auditor using (person)) a using (grp))
        select p.person, a.person from (select distinct person from Member) p, Auditor a
        where not exists (select 1 from S where S.p = p.person and S.a = a.person)`,
      answers: 8_902_229,
    },
  ],
};
