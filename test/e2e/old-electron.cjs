// The entry of the app under test. The test Electron may be older than Playwright expects.
process.getBuiltinModule ??= require;
require('../../dist/electron/main.cjs');
