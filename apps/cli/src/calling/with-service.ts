import { connect, type Scope, type Service } from '@stripline/daemon/control';
import type { CommonOptions } from '../printing/output.ts';

export function scopeOf({ plugin = [] }: CommonOptions): Scope {
  return { folder: process.cwd(), plugins: plugin };
}

export async function withService<Result>(
  work: (service: Service) => Promise<Result>,
): Promise<Result> {
  const service = await connect();
  try {
    return await work(service);
  } finally {
    await service.close();
  }
}
