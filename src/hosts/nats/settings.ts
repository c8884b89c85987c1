import { z } from 'zod';

export const networkSettings = z.strictObject({
  servers: z.array(z.string().min(1)).min(1).describe('The NATS servers, such as nats://127.0.0.1:4222'),
});
