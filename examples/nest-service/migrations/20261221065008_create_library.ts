import type { Migration } from 'arango-ecto/migrate';

export function change(m: Migration): void {
  m.createCollection('authors');
  m.createEdgeCollection('authors_books');
  m.createCollection('books');
  m.createIndex('authors', {
    name: 'idx_email_unique',
    type: 'persistent',
    fields: ['email'],
    unique: true,
  });
}
