package format

// Kind names a format.
type Kind string

// The formats.
const (
	JSON       Kind = "json"
	CSV        Kind = "csv"
	TSV        Kind = "tsv"
	XLSX       Kind = "xlsx"
	LinTim     Kind = "lintim"
	TimPassLib Kind = "timpasslib"
	GTFS       Kind = "gtfs"
	Netzgrafik Kind = "netzgrafik"
)
