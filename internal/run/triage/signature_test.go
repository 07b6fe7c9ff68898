package triage

import (
	"testing"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

func TestAWrongWordIsTellingIfItIsLongOrRespelled(t *testing.T) {
	for _, test := range []struct {
		right, wrong formats.Text
		want         string
	}{
		{"1\n1E+15\n", "1\n1000000000000000\n", "1E+15 1000000000000000"},
		{"[2, 1E+15]", "[2, 1000000000000000]", "1E+15 1000000000000000"},
		{"inf\n", "+Inf\n", "inf +Inf"},
		{"True\n", "False\n", ""},
		{"-9223372036854775808\n", "", ""},
	} {
		v := oracles.Verdict{Kind: oracles.KindWrongOutput}
		if v.Expected.Output, v.Actual.Output = test.right, test.wrong; wrongWord(&v) != test.want {
			t.Errorf("%q for %q gives %q, want %q", test.wrong, test.right, wrongWord(&v), test.want)
		}
	}
}
