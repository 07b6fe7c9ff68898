package generators

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
)

// An Image is a file's bytes with their field map, for patching.
type Image struct {
	Data   []byte
	Fields []formats.Field
}

// NewImage encodes a model, which must be in the dialect. It panics if the model
// does not encode, which is a fault of the generator that made it.
func NewImage(f *formats.Format, m formats.Model, d formats.Dialect) *Image {
	data, err := m.Encode()
	if err != nil {
		panic(err)
	}
	return &Image{data, f.Fields(data, d)}
}

// Field returns the field with the path. It panics if there is none.
func (im *Image) Field(path string) formats.Span {
	// The last match is the field, where a group has the same path.
	for _, f := range slices.Backward(im.Fields) {
		if f.Path == path {
			return f.Span
		}
	}
	panic("generators: no field " + path)
}

// Get returns the value of an integer field.
func (im *Image) Get(path string) uint64 { return im.Field(path).Uint(im.Data) }

// Set overwrites an integer field and returns the file.
func (im *Image) Set(path string, v uint64) []byte {
	im.Field(path).PutUint(im.Data, v)
	return im.Data
}

// Add adds to an integer field, wrapping, and returns the file.
func (im *Image) Add(path string, delta int) []byte {
	return im.Set(path, im.Get(path)+uint64(delta))
}
