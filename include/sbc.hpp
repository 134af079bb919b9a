// libsbc for C++17: value types over the C interface of sbc.h, whose comments give each call's exact promise.
//
// - Region, Mesh, Options, LevelSet and Rule own their handles. A copy is deep, and a move leaves its source unset.
// - The set_ and build calls refill an object and reuse its memory, so make the objects outside an element loop.
// - Input is any contiguous range. Vertices, faces and cells count from 0, unless Flags::one_based is given.
// - A failure throws sbc::Error. An exception from a callback is caught at once, and thrown again when the library
// returns.
#ifndef SBC_CUBATURE_HPP
#define SBC_CUBATURE_HPP

#if __cplusplus < 201703L
#error "sbc.hpp needs C++17: compile with -std=c++17, or include sbc.h"
#else
#include "sbc/cut.hpp"
#include "sbc/integrate.hpp"
#include "sbc/reference.hpp"
#include "sbc/rule.hpp"
#endif

#endif
