package grammar

import "testing"

func TestSingular(t *testing.T) {
	for message, want := range map[string]string{
		"is 4, but there are 1 constants":                          "is 4, but there is 1 constant",
		"is 4, but there are 1 classes":                            "is 4, but there is 1 class",
		"is 4, but there are 11 constants":                         "is 4, but there are 11 constants",
		"is cut short: it needs 1 bytes and 0 remain":              "is cut short: it needs 1 byte and 0 remain",
		"is cut short: it needs 4 bytes and 1 remain":              "is cut short: it needs 4 bytes and 1 remains",
		"is 9, but the 1 bytes that remain hold at most 1 entries": "is 9, but the 1 byte that remains holds at most 1 entry",
		"is 7, want 1 or 2":                                        "is 7, want 1 or 2",
	} {
		if got := Singular(message); got != want {
			t.Errorf("Singular(%q) = %q, want %q", message, got, want)
		}
	}
}
