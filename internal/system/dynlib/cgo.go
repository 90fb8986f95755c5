package dynlib

/*
#cgo linux LDFLAGS: -ldl
#include <dlfcn.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef uintptr_t word;

// dlerror is per thread, so it must be read in the same call.
static word open_library(const char *file, char **error) {
	void *handle = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
	if (!handle) *error = strdup(dlerror());
	return (word)handle;
}

static word find_function(word handle, const char *name) { return (word)dlsym((void *)handle, name); }

// The caller cleans up in C, so a function ignores arguments that it does not take.
static word call(word f, word a, word b, word c, word d, word e) {
	return ((word (*)(word, word, word, word, word))f)(a, b, c, d, e);
}

static const char *as_string(word s) { return (const char *)s; }
*/
import "C"

import (
	"errors"
	"unsafe"
)

func open(file string) (uintptr, error) {
	name := C.CString(file)
	defer C.free(unsafe.Pointer(name))
	var message *C.char
	handle := C.open_library(name, &message)
	if handle == 0 {
		defer C.free(unsafe.Pointer(message))
		return 0, errors.New(C.GoString(message))
	}
	return uintptr(handle), nil
}

func find(handle uintptr, symbol string) Func {
	name := C.CString(symbol)
	defer C.free(unsafe.Pointer(name))
	return Func(C.find_function(C.word(handle), name))
}

// Call calls f with up to five arguments. A Go pointer must be converted in the
// call itself, as for a system call. Of a narrower result, only the low bits count.
//
//go:uintptrescapes
func (f Func) Call(args ...uintptr) uintptr {
	var a [5]uintptr
	copy(a[:], args)
	return uintptr(C.call(C.word(f), C.word(a[0]), C.word(a[1]), C.word(a[2]), C.word(a[3]), C.word(a[4])))
}

// String copies a string that a Func has returned.
func String(s uintptr) string { return C.GoString(C.as_string(C.word(s))) }
