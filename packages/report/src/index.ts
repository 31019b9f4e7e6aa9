export { type CleanReportOptions, renderReport } from "./clean-report.js";
export { renderCommunitiesReport } from "./communities-report.js";
export { renderDecompositionReport } from "./decomposition-report.js";
export type { ReportOptions } from "./document.js";
export type { Reported } from "./reported.js";
