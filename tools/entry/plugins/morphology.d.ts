export * from '@stripline/plugin-morphology';
export { default } from '@stripline/plugin-morphology';
