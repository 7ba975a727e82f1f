import { messageOf, MigrationError } from '../errors';
import type { MigrateTenantsOptions, TenantResult } from '../results';
import { migrate, type Target } from './commands';

const DEFAULT_CONCURRENCY = 4;

export async function migrateEach(
  target: Target,
  databases: readonly string[] | undefined,
  { concurrency = DEFAULT_CONCURRENCY, ...options }: MigrateTenantsOptions,
): Promise<TenantResult[]> {
  if (!Array.isArray(databases) || !databases.every((name) => typeof name === 'string' && name !== '')) {
    const advice = 'Give a list of database names, as `tenants` in the configuration or as the option `databases`.';
    throw new MigrationError('invalid_config', `The tenants are not known. ${advice}`);
  }
  const names = [...new Set<string>(databases)];
  const tenants: TenantResult[] = [];
  const queue = names.entries();
  const work = async (): Promise<void> => {
    for (const [at, database] of queue) {
      tenants[at] = await migrate({ ...target, database: target.database.withDatabase(database) }, options).then(
        (result) => ({ database, ok: true, result }),
        (error: Error) => ({ database, ok: false, error }),
      );
    }
  };
  await Promise.all(Array.from({ length: Math.min(concurrency, names.length) }, work));

  const failures = tenants.flatMap((tenant) => (tenant.ok ? [] : `${tenant.database}: ${messageOf(tenant.error)}`));
  if (failures.length === 0) return tenants;
  const summary = `Migrating failed in ${failures.length} of ${names.length} databases; the others succeeded.`;
  throw new MigrationError('tenants_failed', [summary, ...failures].join('\n\n'), { tenants });
}
