export * from '@stripline/core/files';
