import {
  BelongsTo,
  Doc,
  Edge,
  EdgeSchema,
  EmbedsMany,
  Field,
  HasMany,
  Link,
  Outgoing,
  Schema,
  View,
} from 'arango-ecto';
import { Catalog, isName } from 'arango-ecto/schema';
import fc from 'fast-check';
import { mermaidDiagram } from '../src/diagram/mermaid';
import { useProjects } from './harness';

const openProject = useProjects();

class Address {
  @Field('string') city;
  @EmbedsMany(() => Address) former;
}

@Schema('users')
class User extends Doc {
  @Field(['string']) tags;
  @Field('string', { virtual: true }) password;
  @EmbedsMany(() => Address) homes;
  @Outgoing(() => User, { edge: () => Follows }) follows;
  @Outgoing(() => [Post, User], { edge: 'likes' }) liked;
  @HasMany(() => Post, { foreignKey: 'authorId' }) posts;
}

@Schema('posts')
class Post extends Doc {
  @Field('string') authorId;
  @BelongsTo(() => User, { foreignKey: 'authorId' }) author;
}

@EdgeSchema('follows', { from: () => [User], to: () => [User] })
class Follows extends Edge {
  @Field('datetime') since;
}

@View('search')
class Search {
  @Link(Post, { includeAllFields: true }) post;
}

it('draws classes, embeds, edges, references and views', () => {
  expect(mermaidDiagram(new Catalog([User, Search]), { fields: true })).toBe(`classDiagram
  class User {
    <<users>>
    tags: string[]
    homes: Address[]
  }
  class Address {
    <<embedded>>
    city: string
    former: Address[]
  }
  class Post {
    <<posts>>
    authorId: string
  }
  class Follows {
    <<edge follows>>
    since: datetime
  }
  class Search {
    <<view search>>
  }
  Address *-- Address : former
  User *-- Address : homes
  Post ..> User : authorId
  User --> User : follows
  User .. Follows
  User --> Post : likes
  User --> User : likes
  Search ..> Post : searches
`);
});

it('can leave out the fields', () => {
  const diagram = mermaidDiagram(new Catalog([User]), { fields: false });
  expect(diagram).toContain('User --> User : follows');
  expect(diagram).not.toMatch(/Address|Follows|tags/);
});

function classNamed(name, collection, field) {
  const target = Object.defineProperty(class extends Doc {}, 'name', { value: name });
  Field('string')(target.prototype, `${field}?`);
  Outgoing(() => target, { edge: `${collection}!` })(target.prototype, 'related');
  Schema(collection)(target);
  return target;
}

it('keeps any name as text, and classes of one name apart', () => {
  const pieces = ['class', 'end', 'style', 'o', 'TB', 'direction', ' LR', '%%', '-->', '<<', '>>', '#35;', 'é', '😀'];
  const name = fc.string({ unit: fc.constantFrom(...pieces, ...'"\'`{}[]()~:;|*_ \n\\'), maxLength: 4 });
  const text = String.raw`(?:[\p{L}\p{N}_ -]|#\d+;)+`;
  const id = '[A-Z][A-Za-z0-9]*';
  const shapes = [`class ${id}(\\["${text}"\\])? \\{`, `  <<${text}>>`, `  ${text}: string`, '\\}'];
  const line = new RegExp(`^  (${[...shapes, `${id} --> ${id} : ${text}`].join('|')})$`, 'u');
  const property = fc.property(name, name.filter(isName), name, (className, collection, field) => {
    const twins = [classNamed(className, collection, field), classNamed(className, 'twins', field)];
    const diagram = mermaidDiagram(new Catalog(twins), { fields: true });
    for (const it of diagram.trimEnd().split('\n').slice(1)) expect(it).toMatch(line);
    expect(diagram).not.toMatch(/direction\s/);
    expect(new Set(diagram.match(/^ {2}class \w+/gm)).size).toBe(2);
    const decoded = diagram.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(Number(code)));
    for (const shown of [className, `<<${collection}>>`, `${field}?: string`]) expect(decoded).toContain(shown);
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});

it('writes a fenced page, and replaces it only with --force', async () => {
  const project = await openProject();
  expect((await project.cli('diagram')).stderr).toContain('nothing to draw');
  const { cli, read, url, write } = await openProject({ 'arango-ecto.config.ts': null });
  await cli(`init --url ${url}`);
  write('docs/schema.md', 'mine');
  expect((await cli('diagram --out docs/schema.md')).code).toBe(1);
  expect(read('docs/schema.md')).toBe('mine');
  await cli('diagram --out docs/schema.md --force');
  expect(read('docs/schema.md')).toBe(`\`\`\`mermaid\n${(await cli('diagram')).stdout}\`\`\`\n`);
});
