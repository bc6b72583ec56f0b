/** What all jobs share: checking the options, opening the inputs, notices, and cleaning up. */
import { inFile, type Opened, type OpenOptions, openStudy, type QuestionName } from "@crcp/dataset/internal";
import { type Message, type Notice, OptionError } from "@crcp/geometry";
import { msg, option, type Schema } from "@crcp/geometry/internal";
import { type ArrowTable, type Dataset, readRegions } from "@crcp/io";
import { type Input, InputFile, type Inputs } from "./input-file.js";
import type { FileOptions, JobOptions, OutputOptions } from "./options.js";
import { checkOutputs } from "./output-file.js";
import { threadRunner } from "./runner.js";
import { readOptions } from "./typed-options.js";

/** A `Table` of the Arrow library flechette. These are its usual members. */
export interface ResultTable extends ArrowTable {
  names: string[];
  numRows: number;
  get(row: number): Record<string, unknown>;
  getChild(name: string): Iterable<unknown> & { at(row: number): unknown; toArray(): ArrayLike<unknown> };
  toArray(): Record<string, unknown>[];
}

export interface Outcome {
  /** The number of results, or of points for an index or a page. */
  rows: number;
  notices: Notice[];
  /** The results, if there was no `output`. */
  table?: ResultTable;
}

export type AnyOptions = JobOptions & FileOptions & OutputOptions;

export interface JobSpec<Options extends AnyOptions, Result = Outcome> {
  name: string;
  question: QuestionName;
  schema: Schema;
  work(job: Job<Options>): Promise<Result>;
}

export async function runJob<Options extends AnyOptions, Result>(
  spec: JobSpec<Options, Result>,
  inputs: Inputs,
  options: Options,
): Promise<Result> {
  const job = new Job(spec, inputs, options);
  try {
    await checkOutputs(job.options, job.files);
    return await spec.work(job);
  } finally {
    for (const file of job.files) file.close();
  }
}

export class Job<Options extends AnyOptions = AnyOptions> {
  /** Checked, and with any typed text read. */
  readonly options: Options;
  readonly inputs: InputFile[];
  readonly against: InputFile | undefined;
  readonly regions: InputFile | undefined;
  /** All of those. */
  readonly files: InputFile[];
  readonly notices: Notice[] = [];

  constructor(
    readonly spec: Pick<JobSpec<Options>, "name" | "question" | "schema">,
    inputs: Inputs,
    options: Options,
  ) {
    this.options = readOptions(options, spec.schema, spec.name);
    const list: readonly Input[] = Array.isArray(inputs) ? inputs : [inputs as Input];
    if (list.length === 0) throw new OptionError(`${spec.name} needs an input`);
    this.inputs = list.map((input, i) =>
      InputFile.of(input, list.length > 1 ? `input ${i + 1}` : "the input"),
    );
    const { against, boxes, regions = boxes } = this.options;
    this.against = against === undefined ? undefined : InputFile.of(against, "the second input");
    const isText = typeof regions === "string" && regions.trimStart().startsWith("{");
    this.regions =
      regions === undefined
        ? undefined
        : InputFile.of(isText ? Buffer.from(regions) : regions, "the regions");
    this.files = [...this.inputs, this.against ?? [], this.regions ?? []].flat();
    this.check();
  }

  private check(): void {
    const twice =
      this.inputs.find(({ key }, i) => key && this.inputs.findIndex((other) => other.key === key) < i) ??
      this.files.find(
        (file, i) => file.isStream && this.files.findIndex(({ source }) => source === file.source) < i,
      );
    if (twice) throw new OptionError(`${twice.name} is given twice`);
    this.refuseWith("boxes", "regions", "box", "grid");
    const stray = (["regionId", "regionLayer"] as const).find((name) => this.options[name] !== undefined);
    if (stray && !this.regions) throw new OptionError(msg`${option(stray)} needs ${option("regions")}`);
  }

  /** Refuses an option that is given together with any of some others. */
  refuseWith(name: string, ...others: string[]): void {
    const isGiven = (some: string): boolean => (this.options[some as keyof Options] ?? false) !== false;
    const other = isGiven(name) && others.find(isGiven);
    if (other) throw new OptionError(msg`${option(name)} cannot be used with ${option(other)}`);
  }

  readonly onNotice = (notice: Notice): void => {
    this.notices.push(notice);
    this.options.onNotice?.(notice);
  };

  say(text: string | Message): void {
    this.onNotice({ level: "info", text: msg`${text}` });
  }

  /** Reads the inputs. @param changes Replace some of the options. */
  open(changes: Partial<OpenOptions> = {}, onNotice = this.onNotice): Promise<Opened<InputFile>> {
    const { regions, against, options } = this;
    return openStudy(
      this.inputs,
      { ...this.question, ...changes },
      {
        question: this.spec.question,
        against,
        regions: regions && ((like) => this.readRegions(regions, like)),
        runner: threadRunner(options),
        onNotice,
      },
    );
  }

  /** The options without those that the job handles itself. */
  get question(): Omit<Options, "against" | "regions" | "onNotice" | "keep"> {
    return { ...this.options, against: undefined, regions: undefined, onNotice: undefined, keep: undefined };
  }

  private async readRegions(file: InputFile, like: Dataset) {
    const {
      regionId,
      regionLayer: layer,
      decimal,
      encoding,
      comment,
      dateOrder = like.dateOrder,
    } = this.options;
    const axes = like.coordinateAxes.map((axis) => like.axes[axis]);
    const regions = await inFile(file.name, () =>
      readRegions(file.source, {
        axes,
        like,
        regionId,
        layer,
        decimal,
        encoding,
        dateOrder,
        comment,
      }),
    );
    const isNamed = this.options.regions !== undefined || regions.idColumn !== undefined;
    return { ...regions, title: file.name, names: isNamed ? regions.names : undefined };
  }
}
