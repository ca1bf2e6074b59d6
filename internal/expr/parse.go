package expr

import (
	"math"
	"strings"

	"netpipe/network"
)

type op uint8

const (
	opNumber op = iota
	opText
	opColumn
	opDefault
	opIf
	opOr
	opAnd
	opNot
	opIn // equal to any later argument
	opContains
	opLess
	opAtMost
	opAdd
	opSubtract
	opMultiply
	opDivide
	opRemainder
	opPower
	opMin
	opMax
	opRound
	opApply
)

// A kind is what a node yields, which decides how it is compared.
type kind uint8

const (
	kindCell kind = iota // whatever the row holds
	kindNumber
	kindTruth
	kindText
)

type node struct {
	op     op
	kind   kind
	at     int // offset in the text
	args   []*node
	number float64
	text   string
	column int
	apply  func(float64) float64
}

// A parser descends through the operators, from the loosest to the tightest.
type parser struct {
	lexer
	depth   int
	columns []int
}

func (p *parser) parse() *node {
	root := p.conditional()
	if p.rest() != "" {
		p.unexpected("an operator")
	}
	if root.steps(maxSteps) > maxSteps {
		p.fail(0, "the expression is too intricate: one row would take over %d steps", maxSteps)
	}
	return p.numeric(root)
}

// steps bounds the nodes visited in evaluating n, giving up beyond a limit.
// Defaults and comparisons can visit an argument repeatedly, which compounds.
func (n *node) steps(limit int) int {
	steps := 1
	for i, arg := range n.args {
		visits := 1
		if i == 0 && (n.op == opDefault || n.op == opIn) {
			visits = len(n.args)
		}
		if steps += visits * arg.steps((limit-steps)/visits); steps > limit {
			break
		}
	}
	return steps
}

// numeric checks that a node can stand for a number. Text can if it spells one.
func (p *parser) numeric(n *node) *node {
	switch n.op {
	case opIf, opDefault:
		p.numeric(n.args[len(n.args)-2])
		p.numeric(n.args[len(n.args)-1])
	case opText:
		if math.IsNaN(n.number) {
			p.fail(n.at, "%.40q is text, where a number is needed (a column's name goes bare or in backticks)", n.text)
		}
	}
	return n
}

func (p *parser) arithmetic(op op, args ...*node) *node {
	for _, arg := range args {
		p.numeric(arg)
	}
	return &node{op: op, kind: kindNumber, args: args}
}

func (p *parser) logic(op op, args ...*node) *node {
	n := p.arithmetic(op, args...)
	n.kind = kindTruth
	return n
}

// choice returns a node whose value is that of one of its last two arguments.
func choice(op op, args ...*node) *node {
	return &node{op: op, kind: max(args[len(args)-2].kind, args[len(args)-1].kind), args: args}
}

// nested parses one level further in.
func (p *parser) nested(parse func() *node) *node {
	if p.depth++; p.depth > maxDepth {
		p.fail(p.at, "an expression may be nested at most %d deep", maxDepth)
		return &node{}
	}
	defer func() { p.depth-- }()
	return parse()
}

func (p *parser) conditional() *node {
	n := p.or()
	if !p.accept("?") {
		return n
	}
	yes := p.nested(p.conditional)
	p.expect(":")
	return choice(opIf, p.numeric(n), yes, p.nested(p.conditional))
}

func (p *parser) or() *node {
	n := p.and()
	for p.accept("or") || p.accept("||") {
		n = p.logic(opOr, n, p.and())
	}
	return n
}

func (p *parser) and() *node {
	n := p.not()
	for p.accept("and") || p.accept("&&") {
		n = p.logic(opAnd, n, p.not())
	}
	return n
}

func (p *parser) not() *node {
	if p.column() < 0 && (p.accept("not") || p.accept("!")) {
		return p.logic(opNot, p.nested(p.not))
	}
	return p.comparison()
}

// comparison reads a < b < c as a < b and b < c.
func (p *parser) comparison() *node {
	left := p.sum()
	all, left := p.compare(left)
	if all == nil {
		return left
	}
	for {
		var next *node
		if next, left = p.compare(left); next == nil {
			return all
		}
		all = p.logic(opAnd, all, next)
	}
}

// compare parses a comparison with left, if one follows, and returns it with its last operand.
func (p *parser) compare(left *node) (test, last *node) {
	match := func(op op, others ...*node) *node {
		return &node{op: op, kind: kindTruth, args: append([]*node{left}, others...)}
	}
	last = left
	right := func() *node {
		last = p.sum()
		return last
	}
	switch {
	case p.accept("==") || p.accept("="):
		test = match(opIn, right())
	case p.accept("!=") || p.accept("<>"):
		test = p.logic(opNot, match(opIn, right()))
	case p.accept("<="):
		test = p.logic(opAtMost, left, right())
	case p.accept(">="):
		test = p.logic(opAtMost, right(), left)
	case p.accept("<"):
		test = p.logic(opLess, left, right())
	case p.accept(">"):
		test = p.logic(opLess, right(), left)
	case p.accept("contains"):
		test = match(opContains, right())
	case p.accept("in"):
		test = match(opIn, p.list()...)
	case p.accept("not"):
		p.expect("in")
		test = p.logic(opNot, match(opIn, p.list()...))
	}
	return test, last
}

// list parses expressions between commas, in round or square brackets.
func (p *parser) list() []*node {
	closing := "]"
	if !p.accept("[") {
		p.expect("(")
		closing = ")"
	}
	items := []*node{p.nested(p.conditional)}
	for p.accept(",") {
		items = append(items, p.nested(p.conditional))
	}
	p.expect(closing)
	return items
}

func (p *parser) sum() *node {
	n := p.product()
	for {
		switch {
		case p.accept("+"):
			n = p.arithmetic(opAdd, n, p.product())
		case p.accept("-"):
			n = p.arithmetic(opSubtract, n, p.product())
		default:
			return n
		}
	}
}

func (p *parser) product() *node {
	n := p.signed()
	for {
		switch {
		case p.accept("*"):
			n = p.arithmetic(opMultiply, n, p.signed())
		case p.accept("/"):
			n = p.arithmetic(opDivide, n, p.signed())
		case p.accept("%"):
			n = p.arithmetic(opRemainder, n, p.signed())
		default:
			return n
		}
	}
}

func (p *parser) signed() *node {
	switch {
	case p.accept("-"):
		return p.arithmetic(opSubtract, &node{kind: kindNumber}, p.nested(p.signed))
	case p.accept("+"):
		return p.numeric(p.nested(p.signed))
	}
	n := p.operand()
	if p.accept("??") {
		return choice(opDefault, n, p.nested(p.signed))
	}
	if p.accept("**") || p.accept("^") {
		return p.arithmetic(opPower, n, p.nested(p.signed))
	}
	return n
}

func (p *parser) operand() *node {
	rest := p.rest()
	at, word := p.at, rest[:wordLength(rest)]
	call := word != "" && strings.HasPrefix(strings.TrimSpace(rest[len(word):]), "(")
	column, length := p.column(), 0
	if column >= 0 {
		length = len(p.names[column])
	}
	switch {
	case length > numberLength(rest) && (!call || length > len(word)):
		p.at += length
		return p.reference(column)
	case numberLength(rest) > 0:
		return &node{kind: kindNumber, number: p.number()}
	case p.accept("if"):
		return p.nested(p.ifElse)
	case call:
		p.at += len(word)
		return p.call(at, strings.ToLower(word), p.list())
	case p.accept("("):
		defer p.expect(")")
		return p.nested(p.conditional)
	case starts(rest, "`"):
		name := p.quoted()
		if column = (&network.Table{Names: p.names}).Find(name); column < 0 {
			p.unknown(at, name)
		}
		return p.reference(column)
	case starts(rest, `"`) || starts(rest, "'"):
		return literal(at, p.quoted())
	case word == "":
		p.unexpected("a value")
		return &node{}
	}
	return p.constant()
}

func (p *parser) reference(column int) *node {
	p.columns = append(p.columns, column)
	return &node{op: opColumn, column: column}
}

// literal returns the node for quoted text. Its number is NaN unless it spells one.
func literal(at int, text string) *node {
	n := &node{op: opText, kind: kindText, at: at, text: text, number: math.NaN()}
	if value, err := network.ParseNumber(text); err == nil {
		n.number = value
	} else if value, unit, ok := parseSpeed(text); ok {
		n.number = value * unit
	}
	return n
}

func (p *parser) constant() *node {
	at := p.at
	switch {
	case p.accept("true"):
		return &node{kind: kindTruth, number: 1}
	case p.accept("false"):
		return &node{kind: kindTruth}
	case p.accept("inf"):
		return &node{kind: kindNumber, number: math.Inf(1)}
	case p.accept("null") || p.accept("nil"):
		return literal(at, "")
	}
	p.unknown(at, p.phrase())
	return &node{}
}

// ifElse parses what follows "if": either (test, a, b), or test then a else b.
func (p *parser) ifElse() *node {
	if hasArguments(p.rest()) {
		return p.call(p.at, "if", p.list())
	}
	test := p.numeric(p.conditional())
	p.expect("then")
	yes := p.conditional()
	p.expect("else")
	return choice(opIf, test, yes, p.conditional())
}

// hasArguments reports whether s starts with brackets that hold a comma of their own.
func hasArguments(s string) bool {
	depth, quote := 0, rune(0)
	for _, r := range s {
		switch {
		case quote != 0:
			if r == quote {
				quote = 0
			}
		case r == '"' || r == '\'' || r == '`':
			quote = r
		case r == '(' || r == '[':
			depth++
		case r == ')' || r == ']':
			depth--
		case r == ',' && depth == 1:
			return true
		}
		if depth == 0 {
			break
		}
	}
	return false
}

func (p *parser) call(at int, name string, args []*node) *node {
	apply := function(name)
	switch {
	case name == "min":
		return p.arithmetic(opMin, args...)
	case name == "max":
		return p.arithmetic(opMax, args...)
	case name == "if" && len(args) == 3:
		return choice(opIf, p.numeric(args[0]), args[1], args[2])
	case name == "pow" && len(args) == 2:
		return p.arithmetic(opPower, args...)
	case name == "round" && len(args) == 2:
		return p.arithmetic(opRound, args...)
	case apply != nil && len(args) == 1:
		n := p.arithmetic(opApply, args...)
		n.apply = apply
		return n
	case apply != nil || name == "if" || name == "pow":
		p.fail(at, "%s does not take %d arguments", name, len(args))
	default:
		p.fail(at, "there is no function %.40q; the functions are abs, ceil, exp, floor, if, ln, log10, max, min, pow, round and sqrt", name)
	}
	return &node{}
}

// function returns the function of one argument that has the name, or nil.
func function(name string) func(float64) float64 {
	return map[string]func(float64) float64{
		"abs": math.Abs, "ceil": math.Ceil, "exp": math.Exp, "floor": math.Floor,
		"ln": math.Log, "log10": math.Log10, "round": math.Round, "sqrt": math.Sqrt,
	}[name]
}
