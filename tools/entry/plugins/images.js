export * from '@stripline/plugin-images';
export { default } from '@stripline/plugin-images';
