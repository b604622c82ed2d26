package xlsx

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
)

var errTooLarge = fmt.Errorf("the workbook unpacks to more than the limit of %d MB", MaxBytes>>20)

// input is a part that is being read. An XML decoder takes its bytes one at a time,
// so between two tags others may take some too.
type input struct {
	*bufio.Reader
	room *int
}

func (w *Workbook) stream(part string, read func(*input) error) error {
	file, err := w.parts.Open(part)
	if err != nil {
		return damaged(part, errors.New("it is missing"))
	}
	defer file.Close()
	const bufferSize = 64 << 10
	err = read(&input{bufio.NewReaderSize(file, bufferSize), &w.room})
	if refused, ok := errors.AsType[refusal](err); ok {
		return refused.error
	}
	if err != nil {
		return damaged(part, err)
	}
	return nil
}

// refusal is an error that is not the file's damage.
type refusal struct{ error }

func (in *input) ReadByte() (byte, error) {
	if *in.room--; *in.room < 0 {
		return 0, refusal{errTooLarge}
	}
	return in.Reader.ReadByte()
}

// skipEmptyCells passes over cells that have only a style, many times faster than a
// decoder would. It returns the column after them, given the one that is next.
func (in *input) skipEmptyCells(ctx context.Context, column int) int {
	const longestTag, betweenChecks = 96, 1 << 16
	for skipped := 1; skipped%betweenChecks != 0 || ctx.Err() == nil; skipped++ {
		ahead, _ := in.Peek(longestTag) // the decoder meets any error again
		end := bytes.IndexByte(ahead, '>') + 1
		if end == 0 || !bytes.HasPrefix(ahead, []byte("<c ")) {
			break
		}
		tag := ahead[:end]
		if bytes.HasPrefix(ahead[end:], []byte("</c>")) {
			end += len("</c>")
		} else if tag[end-2] != '/' {
			break
		}
		if _, name, named := bytes.Cut(tag, []byte(` r="`)); named {
			column, _ = position(name)
		}
		column++
		_, _ = in.Discard(end) // they were peeked at
	}
	return column
}

// position reads a name such as C12, as a column from 0 and a row from 1.
func position[T string | []byte](name T) (column, row int) {
	const tooFar = 1 << 24
	i := 0
	for ; i < len(name) && name[i] >= 'A' && name[i] <= 'Z'; i++ {
		column = min(column*26+int(name[i]-'A')+1, tooFar)
	}
	for ; i < len(name) && name[i] >= '0' && name[i] <= '9'; i++ {
		row = min(row*10+int(name[i]-'0'), tooFar)
	}
	return column - 1, row
}
