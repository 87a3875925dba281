import { lookUp, RecentCache, remember, times } from '../collections.ts';
import { describeShape, type Image, type ImageShape, sameShape } from '../data/image.ts';
import { Scalar } from '../dsl/scalar.ts';
import { Stage } from '../dsl/stage.ts';
import { failure, inputError } from '../errors.ts';
import { input } from '../graph/build.ts';
import type { GraphValues } from '../graph/interpret.ts';
import { type Figure, type Graph, type GraphOutput, shapeOfOutput } from '../graph/node.ts';
import { type PhasePlan, planPhases } from '../graph/phases.ts';
import { rangeOfType } from '../graph/range.ts';
import type { GraphTask } from '../sdk/backend.ts';
import type { Computed, GraphKernel, InputStage } from '../sdk/kernel.ts';
import { LastCall, type Values } from './last-call.ts';

/** A graph kernel, built for one set of input shapes and settings. */
export interface GraphPlan extends PhasePlan {
  readonly name: string;
  readonly shapes: readonly ImageShape[];
  readonly outputNames: readonly string[];
  readonly figures: ReadonlyMap<string, Figure>;
}

/** What a graph was built from. */
export interface GraphOrigin {
  readonly kernel: GraphKernel<unknown>;
  readonly shapes: readonly ImageShape[];
  readonly settings: unknown;
}

interface KnownPlans {
  readonly recent: RecentCache<string, GraphPlan>;
  readonly last: LastCall<GraphPlan>;
}

const PLANS_PER_KERNEL = 16;
/** The name under which settings that are no record are compared. */
const WHOLE = '';
const MOST_SAMPLES = 2 ** 31;
const plans = new WeakMap<object, KnownPlans>();
const origins = new WeakMap<Graph, GraphOrigin>();

/** Known for the first pass of each plan, which is the one that a generated core holds. */
export function originOf(graph: Graph): GraphOrigin | undefined {
  return origins.get(graph);
}

function inputStage(shape: ImageShape, index: number): InputStage {
  const range = rangeOfType(shape.type);
  const planes = times(shape.channels, (channel) => input(index, channel, shape, range));
  return new Stage(planes, shape.type) as InputStage;
}

function outputOf(kernel: string, name: string, value: unknown): GraphOutput {
  if (value instanceof Stage && value.width * value.height * value.channels >= MOST_SAMPLES) {
    const message = `The ${name} of ${kernel} would be ${value.width}x${value.height}, which is too large to hold.`;
    throw inputError('image-too-large', message, 'Use a smaller input, or fewer levels.');
  }
  if (value instanceof Stage && value.type) return { planes: value.planes, type: value.type };
  const cause = value instanceof Stage ? 'has no sample type' : 'is not a stage';
  const hint = "Return a stage that ends with saturate('u8'), or with u16, s16 or s32.";
  throw inputError('bad-pipeline', `The ${name} of ${kernel} ${cause}.`, hint);
}

function buildPlan<Settings>(
  kernel: GraphKernel<Settings>,
  images: readonly ImageShape[],
  settings: Settings,
): GraphPlan {
  const shapes = images.map(({ width, height, channels, type }) => ({
    width,
    height,
    channels,
    type,
  }));
  const built = kernel.build(shapes.map(inputStage), settings);
  const named = built instanceof Stage ? [] : Object.entries(built ?? {});
  const outputs = new Map<string, GraphOutput>();
  const figures = new Map<string, Figure>();
  for (const [name, value] of named.length > 0 ? named : [['output', built] as const]) {
    if (value instanceof Scalar) figures.set(name, value.figure);
    else outputs.set(name, outputOf(kernel.name, name, value));
  }
  const phases = planPhases(shapes, [...outputs.values()], [...figures.values()]);
  origins.set(phases.phases[0].graph, { kernel, shapes, settings });
  return { ...phases, name: kernel.name, shapes, outputNames: [...outputs.keys()], figures };
}

function isRecord(value: unknown): value is Values {
  return Boolean(value) && Object.getPrototypeOf(value) === Object.prototype;
}

/** Whether JSON says all there is to say of a value. */
function isPlainData(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  if (typeof value !== 'object') return ['string', 'boolean', 'undefined'].includes(typeof value);
  if (value === null) return true;
  return (Array.isArray(value) || isRecord(value)) && Object.values(value).every(isPlainData);
}

function isFor(plan: GraphPlan, shapes: readonly ImageShape[]): boolean {
  const isAlike = (shape: ImageShape, at: number): boolean => sameShape(shape, plan.shapes[at]);
  return shapes.length === plan.shapes.length && shapes.every(isAlike);
}

/** Builds a kernel's graph, or finds it from an earlier call. */
export function planGraph<Settings>(
  kernel: GraphKernel<Settings>,
  shapes: readonly ImageShape[],
  settings: Settings,
): GraphPlan {
  const { recent, last } = remember(plans, kernel, () => ({
    recent: new RecentCache<string, GraphPlan>(PLANS_PER_KERNEL),
    last: new LastCall<GraphPlan>(),
  }));
  const values: Values = isRecord(settings) ? settings : { [WHOLE]: settings };
  const known = last.recall(values);
  if (known && isFor(known, shapes)) return known;
  const build = (): GraphPlan => buildPlan(kernel, shapes, settings);
  if (!isPlainData(settings)) return build();
  const key = `${shapes.map(describeShape).join()} ${JSON.stringify(settings)}`;
  return last.keep(values, remember(recent, key, build));
}

/** The reductions found so far. Figures derived from them are worked out on demand. */
class KnownFigures extends Map<Figure, number> {
  override get(figure: Figure): number | undefined {
    if (figure.kind === 'reduction' || this.has(figure)) return super.get(figure);
    const value = figure.compute(...figure.operands.map((operand) => lookUp(this, operand)));
    const { min, max } = figure.range;
    if (!(value >= min && value <= max)) {
      const message = `A derived scalar came to ${value}, outside its range of ${min} to ${max}.`;
      throw failure('bad-scalar', message, 'Widen the range given to derive().');
    }
    this.set(figure, value);
    return value;
  }
}

function checkScalars(figures: readonly Figure[], known: KnownFigures): void {
  const fraction = figures
    .map((figure) => known.get(figure))
    .find((each) => !Number.isInteger(each));
  if (fraction === undefined) return;
  const message = `A derived scalar came to ${fraction}, and stages hold integers.`;
  throw failure('bad-scalar', message, 'Round it in derive().');
}

export function phaseName({ name, phases }: GraphPlan, index: number): string {
  return phases.length === 1 ? name : `${name}, pass ${index + 1}`;
}

/** Runs a plan's phases in order, each by `runPhase`. */
export async function runPlan(
  plan: GraphPlan,
  images: readonly Image[],
  into: Image | undefined,
  runPhase: (stage: string, task: GraphTask) => Promise<GraphValues>,
): Promise<Computed> {
  const slots = images.slice();
  const scalars = new KnownFigures();
  const isFree = into && !images.some(({ data }) => data.buffer === into.data.buffer);
  for (const [index, phase] of plan.phases.entries()) {
    const { graph, inputSlots, reductions } = phase;
    const fits =
      isFree &&
      plan.outputSlots[0] === slots.length &&
      graph.outputs.length > 0 &&
      sameShape(into, shapeOfOutput(graph.outputs[0]));
    checkScalars(phase.scalars, scalars);
    const values = await runPhase(phaseName(plan, index), {
      graph,
      images: inputSlots.map((slot) => slots[slot]),
      scalars,
      into: fits ? into : undefined,
    });
    slots.push(...values.images);
    reductions.forEach((reduction, at) => scalars.set(reduction, values.reductions[at]));
  }
  const made: Record<string, Image> = {};
  const figures: Record<string, number> = {};
  plan.outputNames.forEach((name, at) => (made[name] = slots[plan.outputSlots[at]]));
  plan.figures.forEach((figure, name) => (figures[name] = lookUp(scalars, figure)));
  return { images: made, figures };
}
