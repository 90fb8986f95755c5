#!/bin/sh
# Tries each part of pcover, in under a minute. It writes only to a temporary folder.
set -eu

here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp -R "$here/docs/examples/." .

# expect PATTERN ARGUMENTS... runs pcover, which must succeed and print the pattern.
expect() {
	pattern=$1
	shift
	"$here/pcover" "$@" >output && grep -Eq "$pattern" output || { cat output; echo "FAILED: pcover $*"; exit 1; }
	echo "ok: pcover $*"
}

expect '^Z3 [0-9]' version
expect '^CLP [0-9]' version
expect '^uncoverable' check mutex.spec --proof proof.json
expect '^valid: uncoverable' verify mutex.spec proof.json
expect '^coverable' check mutex.spec --init lock=2 --preset qcover
expect ' ic .* no ' member figure1.net --marking p1=1,p2=1,p3=1 --invariants is,lp,ic
if command -v python3 >/dev/null; then
	expect ' budget .* no ' member figure1.net --marking p1=2 --plugin budget=budget.py
else
	echo 'skipped: a plugin, as there is no python3'
fi
if python3 -c 'import z3' 2>/dev/null; then
	expect ' python .* no ' member figure1.net --marking p1=2 --plugin python=traps.py
else
	echo "skipped: a plugin on Z3's Python API, as there is no python3 with the module z3"
fi
expect 'Instances decided' reproduce --include 'example/|mutex/peterson' --invariants pairs,is,ic,exact --out run
expect '^0 changes' bench diff "$here/results" run --factor 1000 --seconds 1000
test -s run/report/tables/claims.csv
test -s run/report/figures/cactus.pdf
echo 'The smoke test has passed.'
