// Package field names the columns and settings of a sheet, and reads the titles that planners give them.
package field
