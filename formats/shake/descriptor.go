package shake

import (
	"errors"
	"fmt"
	"strings"
)

// ErrSpelling is the error for a descriptor that is outside the grammar, but that
// the original's compiler writes ("[I;", "?") or the document shows ("byte" as a
// generic argument). The original's interpreter refuses most of these.
var ErrSpelling = errors.New("it has a spelling from outside the grammar")

// A Type is a well-formed type descriptor, such as "[Lshake/lang/Map@I+Z;".
type Type string

// ParseType checks a type descriptor.
func ParseType(text string) (Type, error) {
	p := parser{text: text}
	t := p.value()
	if err := p.finish(); err != nil {
		return "", err
	}
	return t, nil
}

// Kind returns what a value of the type is.
func (t Type) Kind() Kind {
	if t[0] == 'l' {
		return U64
	}
	if i := strings.IndexByte(kindLetters, t[0]); i >= 0 {
		return Kind(i)
	}
	return Reference
}

// Classes returns the path of each class that the type names: the outermost, then
// those in its generic arguments.
func (t Type) Classes() []string {
	p := parser{text: string(t), collect: true}
	p.value()
	return p.classes
}

// A Signature is a parsed method descriptor, such as "add(I,I)I".
type Signature struct {
	Name       string
	Parameters []Type
	Result     Type
}

// ParseSignature parses a method descriptor.
func ParseSignature(text string) (Signature, error) {
	p := parser{text: text, collect: true}
	s := p.signature()
	if err := p.finish(); err != nil {
		return Signature{}, err
	}
	return s, nil
}

// A Path names a class, method or field, as in "demo/list/List:Node:next".
type Path struct {
	Package string
	Classes []string // the classes that enclose Member, outermost first
	Member  string   // a name, or a method's whole descriptor
}

// ParsePath splits a path descriptor. It does not look past the first "(".
func ParsePath(text string) (Path, error) {
	head, _, _ := strings.Cut(text, "(")
	slash, member := strings.LastIndexByte(head, '/'), memberStart(text)
	if member == len(head) {
		return Path{}, errors.New("it does not end in a name")
	}
	p := Path{Package: head[:max(slash, 0)], Member: text[member:]}
	if member > slash+1 {
		p.Classes = strings.Split(head[slash+1:member-1], ":")
	}
	return p, nil
}

func memberStart(path string) int {
	head, _, _ := strings.Cut(path, "(")
	return max(strings.LastIndexByte(head, '/'), strings.LastIndexByte(head, ':')) + 1
}

// A parser reads descriptors without recursion, as generic arguments can nest
// thousands deep.
type parser struct {
	text string
	at   int
	err  error

	collect   bool // keep classes and parameters
	classes   []string
	spelling  bool // saw what ErrSpelling describes
	valueless bool // saw V or N other than as a result
}

func (p *parser) end() {
	if p.at < len(p.text) {
		p.fail("the end")
	}
}

func (p *parser) finish() error {
	if p.end(); p.err == nil && p.spelling {
		return ErrSpelling
	}
	return p.err
}

func (p *parser) fail(want string) {
	if p.err == nil {
		p.err = fmt.Errorf("want %s at byte %d", want, p.at)
	}
}

func (p *parser) eat(c byte) bool {
	if p.at == len(p.text) || p.text[p.at] != c {
		return false
	}
	p.at++
	return true
}

func (p *parser) signature() Signature {
	open := strings.IndexByte(p.text[p.at:], '(')
	if open <= 0 {
		p.fail(`a name and "("`)
		return Signature{}
	}
	s := Signature{Name: p.text[p.at : p.at+open]}
	p.at += open + 1
	for more := !p.eat(')'); more && p.err == nil; more = !p.eat(')') {
		if p.text[p.at-1] != '(' && !p.eat(',') {
			p.fail(`"," or ")"`)
		}
		if t := p.value(); p.collect {
			s.Parameters = append(s.Parameters, t)
		}
	}
	if p.eat('V') || p.eat('N') {
		s.Result = Type(p.text[p.at-1 : p.at])
	} else {
		s.Result = p.value()
	}
	return s
}

// value reads one whole type.
func (p *parser) value() Type {
	start, open := p.at, 0
	for p.err == nil {
		if p.element(open > 0) {
			open++
			continue
		}
		for open > 0 && p.eat(';') {
			open--
		}
		if open == 0 {
			break
		}
		if !p.eat('+') {
			p.fail(`"+" or ";"`)
		}
	}
	// The compiler closes each dimension of an array with a semicolon.
	for i := start; i < p.at && p.text[i] == '[' && p.eat(';'); i++ {
		p.spelling = true
	}
	return Type(p.text[start:p.at])
}

var primitiveNames = []string{"byte", "short", "int", "long", "ubyte", "ushort", "uint", "ulong", "float", "double", "boolean", "char"}

// element reads a type up to its generic arguments, and reports whether it has any.
func (p *parser) element(argument bool) bool {
	for p.at < len(p.text) && p.text[p.at] == '[' {
		p.at++
	}
	rest := p.text[p.at:]
	for i := 0; argument && i < len(primitiveNames); i++ {
		if strings.HasPrefix(rest, primitiveNames[i]) {
			p.at, p.spelling = p.at+len(primitiveNames[i]), true
			return false
		}
	}
	switch {
	case p.eat('L'):
		return p.class()
	case p.eat('?'):
		p.spelling = true
	case p.eat('V') || p.eat('N'):
		p.valueless = true
	case rest != "" && Type(rest).Kind() != Reference:
		p.at++
	default:
		p.fail("a type")
	}
	return false
}

func (p *parser) class() bool {
	n := strings.IndexAny(p.text[p.at:], "@;")
	if n <= 0 {
		p.fail(`a class name and ";"`)
		return false
	}
	if p.collect {
		p.classes = append(p.classes, p.text[p.at:p.at+n])
	}
	p.at += n + 1
	return p.text[p.at-1] == '@'
}
