import { fileURLToPath } from 'node:url';
import { LINK_TABLE } from '@stripline/hdl';
import protobuf from 'protobufjs';
import { expect, test } from 'vitest';

const root = protobuf.loadSync(fileURLToPath(new URL('../../assets/link.proto', import.meta.url)));
const numbered = (names) =>
  Object.fromEntries(names.flatMap((name, number) => (name ? [[name, number]] : [])));

test.each(['Request', 'Reply'])('the RTL numbers %s as the .proto does', (name) => {
  const type = root.lookupType(name);
  const { UNSPECIFIED: _, ...kinds } = type.lookupEnum('Kind').values;
  const table = name.toLowerCase();
  expect(numbered(LINK_TABLE.choices[table].map((kind) => kind.toUpperCase()))).toEqual(kinds);
  expect(numbered(LINK_TABLE.choices[`${table}Field`])).toEqual(
    Object.fromEntries(type.fieldsArray.map((field) => [field.name, field.id])),
  );
});
