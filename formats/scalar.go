package formats

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Bytes is binary data. In JSON it is a string of hexadecimal digits, in which
// white space is ignored.
type Bytes []byte

// MarshalText implements encoding.TextMarshaler.
func (b Bytes) MarshalText() ([]byte, error) { return hex.AppendEncode([]byte{}, b), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (b *Bytes) UnmarshalText(text []byte) error {
	data, err := hex.DecodeString(strings.Join(strings.Fields(string(text)), ""))
	if err != nil {
		return fmt.Errorf("%.40q is not pairs of hexadecimal digits", text)
	}
	*b = data
	return nil
}

// Text is bytes that are usually UTF-8. In JSON it is a string if they are, and
// otherwise {"hex": "..."}.
type Text string

type hexText struct {
	Hex *Bytes `json:"hex"`
}

// MarshalJSON implements json.Marshaler.
func (t Text) MarshalJSON() ([]byte, error) {
	if utf8.ValidString(string(t)) {
		return json.Marshal(string(t))
	}
	return json.Marshal(hexText{new(Bytes(t))})
}

// UnmarshalJSON implements json.Unmarshaler.
func (t *Text) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		return json.Unmarshal(data, (*string)(t))
	}
	var h hexText
	if err := json.Unmarshal(data, &h); err != nil || h.Hex == nil {
		return fmt.Errorf(`%.40s is neither a string nor {"hex": "..."}`, data)
	}
	*t = Text(*h.Hex)
	return nil
}

// Int64 is an integer that survives readers which hold JSON numbers in doubles:
// beyond 2^53 it is written as a decimal string.
type Int64 int64

// MarshalJSON implements json.Marshaler.
func (i Int64) MarshalJSON() ([]byte, error) {
	if i > 1<<53 || i < -1<<53 {
		return fmt.Appendf(nil, `"%d"`, i), nil
	}
	return strconv.AppendInt(nil, int64(i), 10), nil
}

// UnmarshalJSON implements json.Unmarshaler.
func (i *Int64) UnmarshalJSON(data []byte) error {
	v, err := strconv.ParseInt(strings.Trim(string(data), `"`), 10, 64)
	if err != nil {
		return fmt.Errorf("%.40s is not a signed 64-bit integer", data)
	}
	*i = Int64(v)
	return nil
}

// Float64 is the bits of a double. In JSON it is a number, or for NaN, the
// infinities and -0 a string of its bits such as "0x7ff8000000000001".
type Float64 uint64

// Float64Of returns the bits of x.
func Float64Of(x float64) Float64 { return Float64(math.Float64bits(x)) }

// Value returns the double.
func (f Float64) Value() float64 { return math.Float64frombits(uint64(f)) }

// MarshalJSON implements json.Marshaler.
func (f Float64) MarshalJSON() ([]byte, error) { return marshalFloat(f.Value(), uint64(f), 64), nil }

// UnmarshalJSON implements json.Unmarshaler.
func (f *Float64) UnmarshalJSON(data []byte) error {
	bits, err := unmarshalFloat(data, 64)
	*f = Float64(bits)
	return err
}

// Float32 is the bits of a single, written in JSON as Float64 is.
type Float32 uint32

// Float32Of returns the bits of x.
func Float32Of(x float32) Float32 { return Float32(math.Float32bits(x)) }

// Value returns the single.
func (f Float32) Value() float32 { return math.Float32frombits(uint32(f)) }

// MarshalJSON implements json.Marshaler.
func (f Float32) MarshalJSON() ([]byte, error) {
	return marshalFloat(float64(f.Value()), uint64(f), 32), nil
}

// UnmarshalJSON implements json.Unmarshaler.
func (f *Float32) UnmarshalJSON(data []byte) error {
	bits, err := unmarshalFloat(data, 32)
	*f = Float32(bits)
	return err
}

func marshalFloat(x float64, bits uint64, width int) []byte {
	if math.IsNaN(x) || math.IsInf(x, 0) || x == 0 && bits != 0 {
		return fmt.Appendf(nil, `"0x%x"`, bits)
	}
	return strconv.AppendFloat(nil, x, 'g', -1, width)
}

func unmarshalFloat(data []byte, width int) (uint64, error) {
	if digits, ok := strings.CutPrefix(string(data), `"0x`); ok {
		if bits, err := strconv.ParseUint(strings.TrimSuffix(digits, `"`), 16, width); err == nil {
			return bits, nil
		}
	} else if x, err := strconv.ParseFloat(string(data), width); err == nil {
		if width == 32 {
			return uint64(math.Float32bits(float32(x))), nil
		}
		return math.Float64bits(x), nil
	}
	return 0, fmt.Errorf(`%.40s is neither a %d-bit float nor its bits as "0x..."`, data, width)
}
