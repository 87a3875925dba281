import { connect, type Scope, type Service } from '@stripline/daemon/control';
import type { CommonOptions } from './output.ts';

export function scopeOf({ plugin = [] }: CommonOptions): Scope {
  return { folder: process.cwd(), plugins: plugin };
}

export async function withService(work: (service: Service) => Promise<void>): Promise<void> {
  const service = await connect();
  try {
    await work(service);
  } finally {
    await service.close();
  }
}
