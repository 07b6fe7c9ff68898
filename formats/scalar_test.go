package formats

import (
	"encoding/json"
	"reflect"
	"testing"
)

func TestAScalarSurvivesJSON(t *testing.T) {
	for text, value := range map[string]any{
		`"00ff"`: Bytes{0, 0xff}, `"é\n"`: Text("é\n"), `{"hex":"61ff"}`: Text("a\xff"),
		`9007199254740992`: Int64(1 << 53), `"9007199254740993"`: Int64(1<<53 + 1), `"-9223372036854775808"`: Int64(-1 << 63),
		`1.5`: Float64(0x3ff8 << 48), `"0x8000000000000000"`: Float64(1 << 63), `"0x7ff0000000000001"`: Float64(0x7ff<<52 + 1),
		`0.1`: Float32(0x3dcccccd), `"0x7f800001"`: Float32(0x7f800001),
	} {
		if got, err := json.Marshal(value); string(got) != text || err != nil {
			t.Errorf("%#v is written as %s, %v; want %s", value, got, err, text)
		}
		back := reflect.New(reflect.TypeOf(value))
		if err := json.Unmarshal([]byte(text), back.Interface()); err != nil || !reflect.DeepEqual(back.Elem().Interface(), value) {
			t.Errorf("%s is read as %#v, %v; want %#v", text, back.Elem(), err, value)
		}
	}
}

func TestAScalarRefusesWhatItCannotHold(t *testing.T) {
	for text, into := range map[string]any{
		`"abc"`: new(Bytes), `{}`: new(Text), `7`: new(Text), `9223372036854775808`: new(Int64), `1.5`: new(Int64),
		`"NaN"`: new(Float64), `1e39`: new(Float32), `"0x100000000"`: new(Float32),
	} {
		if json.Unmarshal([]byte(text), into) == nil {
			t.Errorf("%s is read as a %T", text, into)
		}
	}
}
