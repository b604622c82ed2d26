// Package table reads text as people and their programs save it: it decodes
// bytes, splits delimited rows, parses typed numbers and durations, and opens
// zip files within a size limit. Every format's reader goes through it.
package table
