//go:build cgo

package dynlib

/*
#define _GNU_SOURCE
#include <link.h>

typedef struct {
	int skip;
	const char *path;
} query;

static int visit(struct dl_phdr_info *info, size_t size, void *data) {
	query *q = data;
	if (q->skip-- > 0) return 0;
	q->path = info->dlpi_name;
	return 1;
}

static const char *loaded(int index) {
	query q = {index, 0};
	dl_iterate_phdr(visit, &q);
	return q.path;
}
*/
import "C"

import "strings"

// Loaded returns the libraries in this process, by the paths that they were found at.
func Loaded() []string {
	var paths []string
	for i := C.int(0); C.loaded(i) != nil; i++ {
		if path := C.GoString(C.loaded(i)); strings.Contains(path, "/") {
			paths = append(paths, path)
		}
	}
	return paths
}
