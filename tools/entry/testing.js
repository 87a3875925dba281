export * from '@stripline/authoring';
