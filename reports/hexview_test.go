package reports

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bytesmith-fuzz/bytesmith/formats"
)

func TestHexView(t *testing.T) {
	fields := []Field{{"size", 0, 2, formats.KindLength}, {"body", 2, 0, formats.KindGroup}, {"code", 2, 3, formats.KindCode}}
	for _, test := range []struct {
		name     string
		evidence Evidence
		want     []string
	}{
		{
			"rows follow fields and instructions",
			Evidence{Size: 6, Data: []byte{3, 0, 1, 9, 7, 255}, Fields: fields, Marks: []Mark{{3, 2, "bad"}}, Code: []Line{{Offset: 2, Text: "push 9"}, {Offset: 4, Text: "and"}}},
			[]string{"0 03 00 length size", "2 01 [09] code push 9 bad", "4 [07] code and", "5 ff"},
		},
		{
			"a file that is cut short is marked at its end",
			Evidence{Size: 1, Data: []byte{3}, Fields: fields, Marks: []Mark{{1, 0, "short"}}},
			[]string{"0 03 length size", "1 [··] end of file short"},
		},
		{"an empty file has its end", Evidence{Marks: []Mark{{}}}, []string{"0 [··] end of file"}},
		{
			"a part says what is around it",
			Evidence{Size: 200, Start: 100, Data: make([]byte, 9), Marks: []Mark{{108, 1, ""}}},
			[]string{"100 bytes before", "100 00 00 00 00 00 00 00 00", "108 [00]", "91 bytes after"},
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			var got []string
			for _, row := range test.evidence.byteRows() {
				line := row.Gap
				if line == "" {
					line = fmt.Sprint(row.Offset)
				}
				for _, s := range row.Spans {
					line += fmt.Sprintf(map[string]string{"": " %s", "mark": " [%s]"}[s.Class], s.Text)
				}
				got = append(got, strings.Join(strings.Fields(fmt.Sprintln(line, row.Kind, row.Label, strings.Join(row.Notes, " "))), " "))
			}
			if diff := cmp.Diff(test.want, got); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestHexViewOfALongFileHoldsTheMark(t *testing.T) {
	e := Evidence{Size: 20_000, Data: make([]byte, 20_000), Marks: []Mark{{16_000, 1, ""}}}
	rows := e.byteRows()
	if row := rows[1+rowsBefore]; len(rows) != shownRows+2 || row.Offset != 16_000 || !row.Marked {
		t.Errorf("there are %d rows, and the one in focus is %+v", len(rows), row)
	}
}
