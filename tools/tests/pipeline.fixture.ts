import { definePipeline } from 'stripline/sdk';

export function pipeline(build, more = {}) {
  return definePipeline({ name: 'trial', summary: 'A trial', inputs: ['image'], build, ...more });
}

/** A pipeline from one stage to another, whose values all show in the output. */
export function pipelineOfStage(build) {
  return pipeline(({ image }) => build(image).saturate('s32'));
}
