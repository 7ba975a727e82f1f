import { defineConfig } from 'arango-ecto/migrate';
import { schemas } from './src/schemas';

// The server, the database and the login come from ARANGO_URL, ARANGO_DATABASE, ARANGO_USER and ARANGO_PASSWORD.
export default defineConfig({ connection: {}, schemas, migrations: 'migrations' });
