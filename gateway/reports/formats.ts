export const REPORT_FORMATS = ['csv', 'xlsx', 'ndjson'] as const;

export type ReportFormat = (typeof REPORT_FORMATS)[number];
