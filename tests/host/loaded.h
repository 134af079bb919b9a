/* For a program that gets the library from dlopen. */
#ifndef LOADED_H
#define LOADED_H

#include <dlfcn.h>

/* It is not linked with the library, so a failed expectation has no message to show. */
#include "sbc.h"
#define sbc_last_error() "unknown"
#include "../c/expect.h"

static void *library;

/* ISO C has no cast from dlsym's result to a function pointer. */
#define LOAD(function) EXPECT((*(void **)&function = dlsym(library, "sbc_" #function)))

#endif
