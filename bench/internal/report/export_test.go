package report

import "github.com/pcover/pcover/internal/system/table"

// WorkloadsTable makes that table alone, for a test that needs it of hundreds of campaigns.
func WorkloadsTable(d *Data) *table.Table { return workloadsTable(d, d.experiments[0]).CSV }
