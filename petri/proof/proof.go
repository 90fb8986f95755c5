// Package proof defines the evidence for a verdict, and reads, writes and checks it.
// docs/proofs.md specifies the format and the conditions.
//
// It is the front of three internal packages:
//
//   - checker has the types and the checker. Beside the reader of the net, it is all
//     that a user has to trust. It uses exact integers and no solver.
//   - reference checks the same conditions with no index, and is the one to read first.
//   - file reads and writes JSON.
package proof

import (
	"context"
	"io"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof/internal/checker"
	"github.com/pcover/pcover/petri/proof/internal/file"
	"github.com/pcover/pcover/petri/transfer"
)

// Check returns nil if the proof establishes its verdict for the problem.
// Otherwise the error names the marking, transition or cut at fault.
func Check(ctx context.Context, problem *petri.Problem, p *Proof) error {
	return checker.Check(ctx, problem, p)
}

// CheckTransfers is Check for a net that may have transfers. Such a net has only
// witnesses, and certificates without covers or subnets.
func CheckTransfers(ctx context.Context, p *transfer.Problem, pf *Proof) error {
	return checker.CheckTransfers(ctx, p, pf)
}

// Read loads a proof about the net from UTF-8 JSON. The input is not trusted,
// and the proof is not yet checked: see Check.
func Read(in io.Reader, net *petri.Net) (*Proof, error) { return file.Read(in, net) }

// Write stores a well-formed proof about the net as JSON.
func Write(w io.Writer, net *petri.Net, p *Proof) error { return file.Write(w, net, p) }

// Verdict returns the word in the field "verdict" of a proof file, or "" if there is none.
// It tells a caller how to read the net, which Read needs. Read reports any fault.
func Verdict(text []byte) string { return file.Verdict(text) }

// Describe writes a marking that may hold Omega, as in "a=1, b=ω".
func Describe(net *petri.Net, m petri.Marking) string { return checker.Describe(net, m) }
