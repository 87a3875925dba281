export * from '@stripline/core/passes';
