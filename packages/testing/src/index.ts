export { type AnswerOptions, ContractError, checkAnswer } from "./check-answer.js";
export { contractSuite } from "./contract.js";
export {
  type BoxedRange,
  createHardCase,
  HARD_CASES,
  type HardCase,
  type HardCaseName,
} from "./hard-cases.js";
export {
  QUERY_SHAPES,
  type QueriedPoints,
  type QueryShape,
  queryBalls,
  queryBoxes,
  queryFilters,
  queryLassos,
} from "./query-shapes.js";
export type { QuestionName } from "./questions.js";
export { gaussian, type Random, seededRandom } from "./random.js";
export type { Serves, Shape, Subject } from "./subject.js";
export { referenceApproaches, referenceEncounters, type TracksQuestion } from "./tracks-reference.js";
export { type TracksSubject, tracksSuite } from "./tracks-suite.js";
export {
  createWorkload,
  WORKLOADS,
  type Workload,
  type WorkloadName,
  type WorkloadOptions,
} from "./workloads.js";
