export { type CleanReportOptions, renderReport } from "./clean-report.js";
export type { ReportOptions } from "./document.js";
