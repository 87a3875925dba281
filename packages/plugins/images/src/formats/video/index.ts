import { defineFormat, type Format, framesKind, previewKind } from '@stripline/core/sdk';
import { codecOf, tiffCodec } from '../codecs.ts';
import { imageOptions } from '../options.ts';
import { videoOptions } from './options.ts';
import { isVideo, isY4m, VIDEO_EXTENSIONS } from './signatures.ts';

const folder = defineFormat({
  name: 'a folder of images',
  kind: framesKind,
  extensions: [],
  options: imageOptions,
  recognises: ({ isFolder }) => isFolder,
  advise: () => 'It is one image. Name the folder of frames, or a video.',
  ownsEntry: (name) => /^\d{6,}\.(png|npy)$/.test(name),
  read: async (source, options) => (await import('./stills/read.ts')).readFolder(source, options),
  write: async (frames, target) => (await import('./stills/write.ts')).writeFolder(frames, target),
});

const stack = defineFormat({
  name: 'a TIFF stack',
  kind: framesKind,
  extensions: [],
  options: imageOptions,
  recognises: ({ head }) => codecOf(head) === tiffCodec,
  read: async (source, options) => (await import('./stills/read.ts')).readStack(source, options),
});

const y4m = defineFormat({
  name: 'YUV4MPEG2',
  kind: framesKind,
  extensions: ['.y4m'],
  options: videoOptions,
  recognises: isY4m,
  read: async (source, options) => (await import('./y4m/read.ts')).readY4m(source, options),
  write: async (...given) => (await import('./y4m/write.ts')).writeY4m(...given),
});

const video = defineFormat({
  name: 'a video, by way of ffmpeg',
  kind: framesKind,
  extensions: VIDEO_EXTENSIONS,
  isLossy: true,
  options: videoOptions,
  // ffmpeg knows hundreds of formats, so it is asked about any file that is not one of ours.
  recognises: (source) => isVideo(source) || !(source.isFolder || codecOf(source.head)),
  read: async (source, options) => (await import('./ffmpeg/read.ts')).readVideo(source, options),
  write: async (...given) => (await import('./ffmpeg/write.ts')).writeVideo(...given),
});

const contactSheet = defineFormat({
  name: 'a contact sheet',
  kind: previewKind,
  extensions: ['.png', '.jpg', '.jpeg'],
  write: async (frames, target) =>
    (await import('./contact-sheet.ts')).writeContactSheet(frames, target),
});

const asPreview = (format: Format): Format => ({
  ...format,
  name: `a preview as ${format.name}`,
  kind: previewKind,
});

export const videoFormats: Format[] = [
  folder,
  stack,
  y4m,
  video,
  contactSheet,
  ...[folder, y4m, video].map(asPreview),
];
