export * from '@stripline/plugin-filters';
export { default } from '@stripline/plugin-filters';
