package mutate

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"
)

// This file says which code gets no fault: what an ordinary implementation does not
// have, and what the format leaves open. It looks at the source alone.

var (
	// silent are the methods of machine, wire and formats that change no verdict: those for
	// limits, the observer, the field map and undefined behaviour.
	silent = strings.Fields(`Work Alloc Free Depth TooDeep Refuse Step Inner Observed Operand Int Float Text Object Null
		Enter Leave Blame Undefinedf Caveat NoEntryf`)
	// messages are the methods whose arguments are only the text of a message.
	messages = strings.Fields("Addf AddAtf Failf FailAtf Trapf BadCodef Rejectf")
)

func (p *pkg) callee(call *ast.CallExpr) *types.Func {
	name, _ := call.Fun.(*ast.Ident)
	if selector, ok := call.Fun.(*ast.SelectorExpr); ok {
		name = selector.Sel
	}
	fn, _ := p.info.Uses[name].(*types.Func)
	return fn
}

// declaration returns the function of this package that is called, or nil.
func (p *pkg) declaration(call *ast.CallExpr) *ast.FuncDecl { return p.functions[p.callee(call)] }

// callsShared reports whether the call is of one of those methods of the shared packages.
func (p *pkg) callsShared(call *ast.CallExpr, names []string) bool {
	fn := p.callee(call)
	if fn == nil || fn.Pkg() == nil || fn.Pkg().Name() == "wire" && fn.Name() == "Int" {
		return false
	}
	return slices.Contains([]string{"machine", "wire", "formats"}, fn.Pkg().Name()) && slices.Contains(names, fn.Name())
}

// silentCall reports whether leaving the call out can change no verdict.
func (p *pkg) silentCall(call *ast.CallExpr) bool {
	if fn := p.declaration(call); fn != nil {
		return p.inertFunction(fn)
	}
	return p.callsShared(call, silent)
}

// inertCall reports whether neither the call nor its arguments get a fault.
func (p *pkg) inertCall(call *ast.CallExpr) bool {
	name, _ := call.Fun.(*ast.Ident)
	return p.silentCall(call) || p.callsShared(call, messages) || name != nil && name.Name == "make"
}

// inertBranch reports whether a branch only serves the observer, ends in undefined
// behaviour, or reports a rule that an implementation need not check.
func (p *pkg) inertBranch(condition ast.Expr, body []ast.Stmt) bool {
	if call, ok := condition.(*ast.CallExpr); ok && p.silentCall(call) {
		return true
	}
	if p.onlyOptionalRules(&ast.BlockStmt{List: body}) {
		return true
	}
	calls := 0
	for _, s := range body {
		if e, ok := s.(*ast.ExprStmt); ok {
			if call, ok := e.X.(*ast.CallExpr); ok && p.silentCall(call) {
				calls++
			}
		}
	}
	return calls > 0 && calls == len(body)
}

// inertFunction reports whether a function makes the text of a message, checks only
// optional rules, or has no effect but silent calls.
func (p *pkg) inertFunction(fn *ast.FuncDecl) bool {
	if inert, known := p.inert[fn]; known {
		return inert
	}
	p.inert[fn] = false // for a function that calls itself
	isAside := fn.Name.Name == "String" || fn.Name.Name == "init" || p.onlyOptionalRules(fn)
	p.inert[fn] = isAside || fn.Type.Results == nil && !p.hasEffect(fn)
	return p.inert[fn]
}

func (p *pkg) hasEffect(fn *ast.FuncDecl) (effect bool) {
	ast.Inspect(fn.Body, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.AssignStmt:
			effect = effect || slices.ContainsFunc(n.Lhs, func(e ast.Expr) bool { _, local := e.(*ast.Ident); return !local })
		case *ast.IncDecStmt:
			_, local := n.X.(*ast.Ident)
			effect = effect || !local
		case *ast.ExprStmt:
			call, ok := n.X.(*ast.CallExpr)
			effect = effect || !ok || !p.silentCall(call)
		}
		return !effect
	})
	return effect
}

// onlyOptionalRules reports whether the code names rules, and none of level must.
func (p *pkg) onlyOptionalRules(node ast.Node) bool {
	named, must := false, false
	ast.Inspect(node, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Ident:
			isMust, isRule := p.rules[n.Name]
			named, must = named || isRule, must || isMust
		case *ast.CallExpr:
			// A function that is given the report or the reader may check any rule.
			must = must || p.declaration(n) != nil && slices.ContainsFunc(n.Args, p.isReport) && !p.inertFunction(p.declaration(n))
		}
		return !must
	})
	return named && !must
}

func (p *pkg) isReport(e ast.Expr) bool {
	name := p.info.TypeOf(e).String()
	return strings.HasSuffix(name, "formats.Report") || strings.HasSuffix(name, "wire.Reader")
}
