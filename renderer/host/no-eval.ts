import { config } from 'zod';

// Before any schema is made: otherwise Zod tries `new Function`, which the content security policy reports.
config({ jitless: true });
