import { type CommonOptions, printResult, printWarnings, table } from '../printing/output.ts';
import { scopeOf, withService } from '../calling/with-service.ts';

export function ops(options: CommonOptions): Promise<void> {
  return withService(async (service) => {
    const listing = await service.list(scopeOf(options));
    const rows = table(listing.ops.map(({ name, summary }) => [name, summary]));
    printWarnings(listing.warnings);
    printResult(options, listing, () =>
      listing.ops.flatMap(({ plugin }, index) =>
        plugin === listing.ops[index - 1]?.plugin ? [rows[index]] : [plugin, rows[index]],
      ),
    );
  });
}
