// A package is linked whole, so there is never a library to open. Sources that mention these
// functions compile, and take the path on which the library is missing.
#pragma once

#include <stddef.h>

#define RTLD_LOCAL 0
#define RTLD_LAZY 1
#define RTLD_NOW 2
#define RTLD_GLOBAL 256
#define RTLD_DEFAULT NULL

static inline void* dlopen(const char* file, int mode) {
    (void)file, (void)mode;
    return NULL;
}
static inline void* dlsym(void* handle, const char* name) {
    (void)handle, (void)name;
    return NULL;
}
static inline int dlclose(void* handle) {
    (void)handle;
    return -1;
}
static inline char* dlerror(void) {
    static char message[] = "a wasmp package cannot load libraries";
    return message;
}
