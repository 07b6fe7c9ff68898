// Package grammar mends messages that were written for counts other than one.
package grammar

import (
	"regexp"
	"strings"
)

var (
	nouns = regexp.MustCompile(`( 1) (byte|word|constant|symbol|function|instruction|variable|argument|local|element|entrie|classe)s\b`)
	stems = strings.NewReplacer("there are 1 classe", "there is 1 class", "there are 1 ", "there is 1 ", " 1 entrie", " 1 entry", " 1 classe", " 1 class",
		" 1 byte that remain hold", " 1 byte that remains holds", " 1 byte remain", " 1 byte remains", " and 1 remain", " and 1 remains")
)

// Singular turns "there are 1 constants" into "there is 1 constant".
func Singular(message string) string {
	if !strings.Contains(message, " 1 ") {
		return message
	}
	return stems.Replace(nouns.ReplaceAllString(message, "$1 $2"))
}
