// Stands in for the package testcontainers. A "container" is an embedded engine with the password that it was given.
import { startEmbedded } from 'arango-ecto/embedded';

export const docker = {
  isRunning: true,
  containers: [],
  reset() {
    Object.assign(docker, { isRunning: true, containers: [] });
  },
};

export async function getContainerRuntimeClient() {
  if (!docker.isRunning) throw new Error('Could not find a working container runtime strategy');
}

export const Wait = {
  forHttp: (path, port) => ({ withBasicCredentials: (username, password) => ({ path, port, username, password }) }),
};

export class GenericContainer {
  stops = 0;

  constructor(readonly image) {}

  withEnvironment = (environment) => Object.assign(this, { environment });
  withCommand = (command) => Object.assign(this, { command });
  withExposedPorts = (port) => Object.assign(this, { port });
  withWaitStrategy = (wait) => Object.assign(this, { wait });
  withStartupTimeout = (timeout) => Object.assign(this, { timeout });

  async start() {
    if (this.image.startsWith('missing')) throw new Error('pull access denied');
    const engine = await startEmbedded({ rootPassword: this.environment.ARANGO_ROOT_PASSWORD });
    docker.containers.push(this);
    const { hostname, port } = new URL(engine.url);
    return {
      getHost: () => hostname,
      getMappedPort: (inner) => (inner === this.port ? Number(port) : undefined),
      stop: async () => {
        this.stops++;
        await engine.close();
      },
    };
  }
}
