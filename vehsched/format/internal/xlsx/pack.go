package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Pack returns the same bytes whenever a workbook is the same. It sorts the parts, which excelize writes in no fixed order.
func Pack(file *excelize.File) ([]byte, error) {
	unsorted, err := file.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	parts, err := zip.NewReader(bytes.NewReader(unsorted.Bytes()), int64(unsorted.Len()))
	if err != nil {
		return nil, err
	}
	slices.SortFunc(parts.File, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	var sorted bytes.Buffer
	archive := zip.NewWriter(&sorted)
	for _, part := range parts.File {
		err = errors.Join(err, archive.Copy(part))
	}
	err = errors.Join(err, archive.Close())
	return sorted.Bytes(), err
}
