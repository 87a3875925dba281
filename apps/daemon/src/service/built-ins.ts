import { Registry } from '@stripline/core';
import { createBoardPlugin, type PortOpener } from '@stripline/driver/plugin';
import overlay from '@stripline/hdl/plugin';
import cpu from '@stripline/plugin-cpu';
import filters from '@stripline/plugin-filters';
import images from '@stripline/plugin-images';
import morphology from '@stripline/plugin-morphology';

/** The plugins that ship with Stripline. By default, boards' ports are opened in this process. */
export function builtInRegistry(openPort?: PortOpener): Registry {
  return Registry.of([images, cpu, overlay, createBoardPlugin(openPort), filters, morphology]);
}
