package mutate

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A Kind is a way to change code.
type Kind string

// The kinds. The last three are faults that the original implementations have.
const (
	Operator   Kind = "operator"   // == for !=, - for + and the like
	Constant   Kind = "constant"   // one more
	Bound      Kind = "bound"      // <= for < and the like
	Check      Kind = "check"      // a branch is never taken, or a call is left out
	Clause     Kind = "clause"     // one side of && or || is left out
	Truncation Kind = "truncation" // half the bits
	Sign       Kind = "sign"       // signed for unsigned, or the reverse
	Magic      Kind = "magic"      // the signature is not checked
)

var kinds = []Kind{Magic, Check, Operator, Constant, Bound, Clause, Truncation, Sign}

// A site is a place for a fault.
type site struct {
	Fault
	file *file
	node ast.Node
	// edits wrap the node in a call of package fault. In their text, # is the fault's number.
	edits []edit
}

// A finder lists the sites of one file.
type finder struct {
	*file
	function string
	sites    []*site
}

func (f *file) sites() []*site {
	w := &finder{file: f}
	for _, decl := range f.syntax.Decls {
		if fn, ok := decl.(*ast.FuncDecl); ok && fn.Body != nil && !f.pkg.inertFunction(fn) {
			w.function = fn.Name.Name
			ast.Inspect(fn.Body, w.visit)
		}
	}
	return w.sites
}

func (w *finder) visit(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.GenDecl:
		return n.Tok == token.VAR
	case *ast.ArrayType:
		return false
	case *ast.KeyValueExpr:
		ast.Inspect(n.Value, w.visit)
		return false
	case *ast.IfStmt:
		if w.pkg.inertBranch(n.Cond, n.Body.List) {
			if n.Else != nil {
				ast.Inspect(n.Else, w.visit)
			}
			return false
		}
		w.branch(n.Cond, n.Body.List)
	case *ast.CaseClause:
		if w.pkg.inertBranch(nil, n.Body) {
			return false
		}
		if len(n.List) == 1 && w.pkg.info.Types[n.List[0]].Value == nil && w.is(n.List[0], types.IsBoolean) {
			w.branch(n.List[0], n.Body)
			ast.Inspect(n.List[0], w.visit)
		}
		for _, s := range n.Body {
			ast.Inspect(s, w.visit)
		}
		return false
	case *ast.BlockStmt:
		w.calls(n.List)
	case ast.Expr:
		return w.expression(n)
	}
	return true
}

func (w *finder) branch(condition ast.Expr, body []ast.Stmt) {
	kind := Check
	if len(body) == 1 && strings.Contains(w.text(body[0]), "ruleMagic") {
		kind = Magic
	}
	w.wrap(kind, "is never true", condition, "fault.Force(#, bool(", "), false)")
}

// calls finds the statements that call a function of the format's own.
func (w *finder) calls(block []ast.Stmt) {
	for _, s := range block {
		if e, ok := s.(*ast.ExprStmt); ok {
			if call, ok := e.X.(*ast.CallExpr); ok && w.pkg.declaration(call) != nil && !w.pkg.inertCall(call) {
				w.wrap(Check, "is left out", s, "if fault.Force(#, true, false) { ", " }")
			}
		}
	}
}

func (w *finder) expression(e ast.Expr) bool {
	if tv := w.pkg.info.Types[e]; tv.Value != nil {
		// Constants of named types are tags, not numbers.
		if t, ok := tv.Type.(*types.Basic); ok && t.Info()&(types.IsInteger|types.IsUntyped) == types.IsInteger {
			w.wrap(Constant, "is one more", e, "fault.Next["+t.Name()+"](#, ", ")")
		}
		return false
	}
	switch n := e.(type) {
	case *ast.CallExpr:
		if w.pkg.inertCall(n) {
			return false
		}
		w.call(n)
	case *ast.BinaryExpr:
		w.binary(n)
	}
	return true
}

func (w *finder) call(n *ast.CallExpr) {
	if !w.pkg.info.Types[n.Fun].IsType() {
		if fn := w.pkg.callee(n); fn != nil && fn.Pkg() != nil && fn.Pkg().Name() == "wire" && strings.HasPrefix(fn.Name(), "U") {
			w.truncation(n)
		}
		return
	}
	if from := n.Args[0]; w.is(n, types.IsInteger) && w.is(from, types.IsInteger) && w.bits(from) < w.bits(n) {
		w.wrap(Sign, "is widened with the other signedness", n, "fault.Extend(#, ", fmt.Sprintf(", %d)", w.bits(from)))
	}
}

func (w *finder) binary(n *ast.BinaryExpr) {
	switch n.Op {
	case token.LAND, token.LOR:
		for _, side := range []ast.Expr{n.X, n.Y} {
			w.wrap(Clause, "is left out", side, "fault.Force(#, bool(", fmt.Sprintf("), %t)", n.Op == token.LAND))
		}
	case token.EQL, token.NEQ:
		w.wrap(Operator, "is negated", n, "fault.Flip(#, ", ")")
	case token.LSS, token.LEQ, token.GTR, token.GEQ:
		w.operands(Bound, "is wrong for equal sides", n, "Bound")
		if w.isValue(n.X) && !w.is(n.X, types.IsUnsigned) {
			w.operands(Sign, "compares as unsigned", n, "Unsigned")
		}
	case token.SHL, token.SHR, token.AND_NOT:
		w.truncation(n)
	default:
		if w.is(n, types.IsInteger) {
			w.operands(Operator, "has "+neighbours[n.Op]+" for "+n.Op.String(), n, "Integer")
		}
		w.truncation(n)
	}
}

// neighbours are the operators that fault.Integer puts in.
var neighbours = map[token.Token]string{
	token.ADD: "-", token.SUB: "+", token.MUL: "+", token.QUO: "%", token.REM: "/", token.AND: "|", token.OR: "^", token.XOR: "|",
}

func (w *finder) truncation(e ast.Expr) {
	if types.Identical(w.pkg.info.TypeOf(e), types.Typ[types.Float64]) {
		w.wrap(Truncation, "has single precision", e, "fault.Single(#, ", ")")
	} else if half := w.bits(e) / 2; w.isValue(e) && half >= 8 {
		w.wrap(Truncation, fmt.Sprintf("keeps %d bits", half), e, "fault.Truncate(#, "+w.basic(e).Name()+"(", fmt.Sprintf("), %d)", half))
	}
}

// isValue reports whether e is an integer of a stated width. A plain int is a size or a
// position in memory, which no case takes past 31 bits.
func (w *finder) isValue(e ast.Expr) bool {
	t, ok := w.pkg.info.TypeOf(e).(*types.Basic)
	return ok && w.is(e, types.IsInteger) && !slices.Contains([]types.BasicKind{types.Int, types.Uint, types.UntypedInt}, t.Kind())
}

func (w *finder) basic(e ast.Expr) *types.Basic {
	if t, ok := w.pkg.info.TypeOf(e).Underlying().(*types.Basic); ok {
		return t
	}
	return types.Typ[types.Invalid]
}

func (w *finder) is(e ast.Expr, info types.BasicInfo) bool { return w.basic(e).Info()&info != 0 }

// bits is the width of an integer: that of its type, or of the field that it is read from.
func (w *finder) bits(e ast.Expr) int {
	if call, ok := e.(*ast.CallExpr); ok && w.pkg.callsShared(call, []string{"Uint"}) {
		if width := w.pkg.info.Types[call.Args[len(call.Args)-1]].Value; width != nil {
			bytes, _ := constant.Int64Val(width)
			return 8 * int(bytes)
		}
	}
	if !w.is(e, types.IsInteger) || w.is(e, types.IsUntyped) {
		return 0
	}
	return 8 * int(types.SizesFor("gc", "amd64").Sizeof(w.basic(e)))
}

// operands turns a op b into a call of the function with a, the operator and b.
func (w *finder) operands(kind Kind, change string, n *ast.BinaryExpr, function string) {
	s := w.wrap(kind, change, n, "fault."+function+"(#, ", ")")
	s.edits = append(s.edits, edit{at: n.OpPos, length: len(n.Op.String()), text: fmt.Sprintf(", %q, ", n.Op)})
}

func (w *finder) wrap(kind Kind, change string, n ast.Node, before, after string) *site {
	s := &site{file: w.file, node: n, edits: around(n, before, after), Fault: Fault{
		Kind: kind, File: w.name, Line: w.pkg.fileSet.Position(n.Pos()).Line, Function: w.function,
		Change: "`" + strings.Join(strings.Fields(w.text(n)), " ") + "` " + change,
	}}
	w.sites = append(w.sites, s)
	return s
}
