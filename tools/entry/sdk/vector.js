export * from '@stripline/core/vector';
