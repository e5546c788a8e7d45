import * as z from 'zod';

// The content security policy forbids compiling code, so zod must not try. This runs before any schema is made.
z.config({ jitless: true });
