/** Stored with every run. It is the package's version. */
export const ENGINE_VERSION = '0.1.0';
