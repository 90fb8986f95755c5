#!/bin/sh
# pcover's entry in the Model Checking Contest. BenchKit runs it in the folder of a model,
# with BK_EXAMINATION, BK_TIME_CONFINEMENT (seconds) and BK_MEMORY_CONFINEMENT (MB) set.
set -u

here=$(dirname "$0")
PATH=${BK_BIN_PATH:-$here}:$here/bin:$here/../bin:$PATH

case ${BK_EXAMINATION:-} in
OneSafe | QuasiLiveness | StableMarking | UpperBounds | ReachabilityCardinality | ReachabilityFireability) ;;
*) echo DO_NOT_COMPETE && exit ;;
esac
if grep -qs TRUE iscolored; then
	echo DO_NOT_COMPETE && exit
fi

# A tenth of each limit is kept for the last check and the last lines.
seconds=${BK_TIME_CONFINEMENT:-3600}
megabytes=${BK_MEMORY_CONFINEMENT:-16384}

# Each answer goes out when it is proved, so a kill loses only the open ones. Those are listed
# last. If nothing is answered, the whole run has failed, which the contest wants as one bare word.
pcover mcc model.pnml --examination "$BK_EXAMINATION" --as-proved \
	--budget "$((seconds * 900))ms" --memory "$((megabytes * 9 / 10))MB" | {
	answered='' open=''
	while IFS= read -r line; do
		case $line in
		*' CANNOT_COMPUTE') open="$open$line
" ;;
		*) printf '%s\n' "$line" && answered=yes ;;
		esac
	done
	if [ -n "$answered" ]; then
		printf '%s' "$open"
	else
		echo CANNOT_COMPUTE
	fi
}
