import { CohedraClient } from '@cohedra/sdk';

export const client = new CohedraClient({ url: location.origin });
