export * from '@stripline/core/sdk';
