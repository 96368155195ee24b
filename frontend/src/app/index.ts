export type * from "./feature";
export * from "./RunControls";
export * from "./scenarioQuery";
export * from "./url";
export { canEvaluate, useStoredEvaluation } from "./useEvaluation";
export * from "./useRun";
export * from "./workspace";
