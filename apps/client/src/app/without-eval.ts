// Imported before any schema is made. The page's security policy forbids the code that zod would compile.
import { config } from 'zod';

config({ jitless: true });
