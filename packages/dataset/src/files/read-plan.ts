/**
 * What to ask the readers for. A few options can be understood only beside a file's columns: `a:1` may be a column or
 * a bin, `a=b` a color or a column's value, and `file` a column of the file's own or the name of the file.
 */
import { pickOptions } from "@crcp/geometry/internal";
import type { ReadOptions, RowFilter } from "@crcp/io";
import { matches, READ_OPTIONS } from "@crcp/io/portable";
import { hasColumn, isFileName, isPerColor, perColumn } from "../columns.js";
import { asksForGlobe } from "../measure.js";
import {
  betweenOf,
  choiceOf,
  conditionsOf,
  gapsOf,
  groupingsOf,
  isSelection,
  listOf,
} from "../options/parse.js";
import type { AgainstOptions } from "../options/schemas.js";
import type { Bound, EndChoice, NearestTableOptions, PairTableOptions } from "../options/types.js";

type Question = PairTableOptions & NearestTableOptions & { summary?: boolean };

/** The options of reading and of any question. The files of `against` and `regions` are given apart. */
export type OpenOptions = Omit<ReadOptions, keyof Question | "keep"> &
  Omit<Question, "against" | "regions"> &
  AgainstOptions;

export type QuestionName = "pairs" | "nearest" | "count" | "encounters" | "points";

/** A file's columns, if they were read ahead. */
export type Header = readonly string[] | undefined;

export interface ReadPlan {
  options: ReadOptions;
  /** Bounds on columns that only this file has, which choose its points before it meets the other. */
  ownBounds: Bound[];
  /** Filters on the name of the file. */
  fileFilters: RowFilter[];
  /** Whether an option uses the name of the file as a column. */
  usesName: boolean;
  /** Whether that name is the color. */
  colorsByName?: boolean;
}

export class Planner {
  readonly bounds: Bound[];
  readonly filters: RowFilter[];
  /** How any file is read, whatever is asked of it. */
  readonly reading: ReadOptions;
  /** For each end, the choices of `between` and `and`, and the conditions of `whereA` and `whereB`. */
  private readonly ends: { choices: readonly EndChoice[]; bounds: Bound[]; filters: RowFilter[] }[];
  private readonly per: string | undefined;

  constructor(
    private readonly options: OpenOptions,
    private readonly question: QuestionName,
    private readonly hasAgainst: boolean,
  ) {
    const { metric, per, whereA, whereB } = options;
    ({ bounds: this.bounds, filters: this.filters } = conditionsOf(options.where, "where"));
    const between = betweenOf(options);
    this.ends = [conditionsOf(whereA, "whereA"), conditionsOf(whereB, "whereB")].map((conditions, side) => {
      const choices = between?.[side] ?? "any";
      return { ...conditions, choices: choices === "any" || isSelection(choices) ? [] : choices };
    });
    this.per = per === undefined ? per : String(per);
    this.reading = {
      ...pickOptions<ReadOptions>(options, READ_OPTIONS),
      ...{ where: undefined, by: undefined, keep: undefined },
      geographic: metric === undefined ? options.geographic : asksForGlobe(metric),
    };
  }

  /** The same for the file of `against`, less the options that name a part of the first file. */
  get readingAgainst(): ReadOptions {
    const unnamed = {
      coords: undefined,
      color: undefined,
      id: undefined,
      sheet: undefined,
      layer: undefined,
    };
    return { ...this.reading, ...unnamed, geometry: undefined, shapes: this.options.centroids === undefined };
  }

  /** Whether the question has an answer for points with no colors. */
  get colorsAreOptional(): boolean {
    const { sameColor = this.question === "count", to } = this.options;
    return sameColor && to === undefined && !this.namesColors(0, undefined);
  }

  get needsHeader(): boolean {
    const { per, ends, options } = this;
    const by = listOf(options.by).map((item) => (typeof item === "string" ? item : item?.column));
    const conditions = [...this.filters, ...ends.flatMap(({ filters }) => filters)].map(
      ({ column }) => column,
    );
    return (
      this.hasAgainst ||
      this.colorsAreOptional ||
      (per !== undefined && !isPerColor(per)) ||
      by.some((text) => text?.includes(":")) ||
      ends.some(({ choices }) =>
        choices.some((choice) => typeof choice === "object" || String(choice).includes("=")),
      ) ||
      [...listOf(options.color), ...by, ...conditions].some((column) => isFileName(String(column), []))
    );
  }

  /** @param other The columns of the file of `against`. */
  first(header: Header, other: Header): ReadPlan {
    const { options, hasAgainst, question } = this;
    // What only the other file has is its business. What neither has is refused here.
    const isOwn = (column: string): boolean =>
      !header || !other || hasColumn(column, header) || !hasColumn(column, other);
    const plan = this.plan(header, isOwn, hasAgainst ? [0] : [0, 1]);
    const colors = listOf(options.color).map(String);
    const byName = colors.length === 1 && header !== undefined && isFileName(colors[0], header);
    const wantsColors = this.namesColors(0, header) || question === "encounters";
    const ownBounds = this.bounds.filter(({ column }) => isOwn(column) && other && !hasColumn(column, other));
    return {
      ...plan,
      options: {
        ...this.reading,
        ...plan.options,
        color: byName ? undefined : options.color,
        colorless: byName || (hasAgainst && !wantsColors),
      },
      // A bound cuts a track between its fixes, so there it must stay an axis.
      ownBounds: question === "encounters" ? [] : ownBounds,
      usesName: plan.usesName || byName,
      colorsByName: byName,
    };
  }

  /** An option that names a column holds for the file of `against` too, if it has that column. */
  against(header: readonly string[], first: Header): ReadPlan {
    const { options, question } = this;
    const has = (column: string): boolean => hasColumn(column, header);
    const shared = (names: readonly string[]): string[] | undefined =>
      names.length > 0 && names.every((name) => matches(String(name), header).length > 0)
        ? [...names]
        : undefined;
    const plan = this.plan(header, has, [1]);
    const wantsColors =
      options.to !== undefined || options.toEach || this.namesColors(1, header) || question === "encounters";
    const color = options.againstColor ?? (shared(listOf(options.color)) && options.color);
    const columns = {
      coords: options.againstCoords ?? shared(options.coords ?? []),
      id: options.againstId,
      color,
    };
    return {
      ...plan,
      options: { ...this.readingAgainst, ...plan.options, ...columns, colorless: !wantsColors },
      ownBounds: this.bounds.filter(({ column }) => has(column) && first && !hasColumn(column, first)),
      fileFilters: [],
    };
  }

  private namesColors(side: number, header: Header): boolean {
    const { per, ends } = this;
    const isColor = (choice: EndChoice): boolean => typeof choiceOf(choice, header ?? []) === "string";
    return ends[side].choices.some(isColor) || (per !== undefined && isPerColor(per));
  }

  /**
   * @param isOwn Whether a column that an option for both ends names is to be read from this file.
   * @param sides The ends that the file's points may be.
   */
  private plan(
    header: Header,
    isOwn: (column: string) => boolean,
    sides: number[],
  ): Omit<ReadPlan, "ownBounds"> {
    const { per, options, filters } = this;
    const columns = header ?? [];
    const isName = (column: string): boolean => header !== undefined && isFileName(column, header);
    const isRead = (column: string): boolean => !isName(column) && isOwn(column);
    const namesOf = (items: readonly (string | { column: string })[]): string[] =>
      items.flatMap((item) => (typeof item === "string" ? [] : item.column));
    const ends = sides.map((side) => this.ends[side]);
    const { groupings } = groupingsOf(options, columns);
    const grouped = groupings.filter((item) => typeof item === "string");
    const labeled = [
      ...(per === undefined || isPerColor(per) ? [] : [perColumn(per, columns)]),
      ...namesOf(ends.flatMap(({ choices }) => choices.map((choice) => choiceOf(choice, columns)))),
    ];
    const ofEnds = namesOf(ends.flatMap((end) => end.filters));
    const where = filters.filter(({ column }) => isRead(column));
    const gaps = namesOf(gapsOf(options)).filter(
      (column) => this.question !== "encounters" || sides[0] === 0 || isOwn(column),
    );
    const extraAxes = [...namesOf(this.bounds).filter(isOwn), ...gaps];
    const keepValues = [
      ...new Set([...namesOf(groupings).filter(isOwn), ...namesOf(ends.flatMap((end) => end.bounds))]),
    ];
    const [by, ...further] = grouped.filter(isRead);
    const keep = [
      ...new Set([...further, ...labeled.filter(isRead), ...ofEnds.filter((column) => !isName(column))]),
    ];
    return {
      options: { by, where, extraAxes, keepValues, keep },
      fileFilters: filters.filter(({ column }) => isName(column)),
      usesName: [...grouped, ...labeled, ...ofEnds].some(isName),
    };
  }
}
