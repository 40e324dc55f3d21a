// The page of a comparison, a sweep or a single run.

showPage(["Failover report", report.title].filter(Boolean).join(": "), () =>
  (report.schemes ? comparePage(report.schemes) : report.sweep ? sweepPage(report.sweep, report.runs) : runPage(report.runs[0])));
