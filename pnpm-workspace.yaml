packages: [packages/*, scripts]
shamefullyHoist: true
engineStrict: true
ignoredBuiltDependencies: ['@nestjs/core', '@parcel/watcher', cpu-features, esbuild, protobufjs, ssh2, unrs-resolver]
