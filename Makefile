# make                   the release libraries, in target/release
# make run [FILE=x.off]  the C example, on a built-in cell or on an OFF file
# make example           only builds that one, as tests/run.sh needs it
# make examples          builds and runs every example, or those in EXAMPLE=..., and prints their commands
# make test              every test; those on public meshes only if SBC_TEST_DATA names their folder,
#                        and SBC_TEST_ROUNDS=n tries n times as many random singular and adaptive cases
# make test-arm          the exactness tests and the examples for AArch64, under qemu
# make lint              rustfmt, clippy, compiler warnings, shellcheck, ruff and mypy
# make bench [GROUP=x]   libsbc against its peers, or one group of rows; see docs/performance.md
# make bench-docs        a whole run, which also updates that page
# make fuzz [SECONDS=n]  each fuzz target for 300 seconds, or n; needs a C++ compiler for libFuzzer
# make generate          include/sbc.h and fortran/sbc_c.f90, from src/capi
# make package           a binary tarball in target, which works without Rust
# make wheel             the Python package in target, likewise
# make paper             the manual's pictures and measured tables, with the paper's results
# make clean

CARGO ?= cargo
CFLAGS ?= -O2
CARGO_TARGET_DIR ?= target
export CARGO CARGO_TARGET_DIR CC CXX

RELEASE = $(CARGO_TARGET_DIR)/release
GENERATE = $(CARGO) run --locked --quiet --example generate --

# Programs load the library by its SONAME, under which cargo makes no file.
ifeq ($(shell uname -s),Darwin)
SHARED = libsbc.dylib
SONAME = libsbc.0.dylib
else
SHARED = libsbc.so
SONAME = libsbc.so.0
endif
export SHARED

.PHONY: all example examples run test test-rust test-release test-arm lint fuzz bench bench-docs generate package wheel paper clean

all:
	@tools/build.sh "$(CARGO_TARGET_DIR)"
	@ln -sf $(SHARED) "$(RELEASE)/$(SONAME)"

example: all
	$(CC) -std=c99 $(CPPFLAGS) $(CFLAGS) -Iinclude c_examples/integrate_off/*.c -o "$(RELEASE)/integrate_off" \
	    $(LDFLAGS) -L"$(RELEASE)" -Wl,-rpath,"$$(cd "$(RELEASE)" && pwd)" -lsbc -lm

examples: all
	@tools/examples.sh $(EXAMPLE)

# The path goes through the environment, where blanks and quotes need no escaping.
run: export OFF_FILE := $(value FILE)
run: example
	@"$(RELEASE)/integrate_off" -o "$(CARGO_TARGET_DIR)/rule.vtu" $${OFF_FILE:+"$$OFF_FILE"}

test:
	@tools/require.sh test --try
	@$(MAKE) --no-print-directory test-rust
	@$(MAKE) --no-print-directory test-release

# These two use different builds, so CI runs them side by side.
test-rust:
	$(CARGO) test --locked $(if $(SBC_TEST_DATA),-- --include-ignored)
	tests/simd.sh
	$(GENERATE) --check

test-release: example
	tests/run.sh

test-arm:
	tools/test_arm.sh

lint:
	@tools/require.sh lint
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --all-targets -- -D warnings
	$(CARGO) fmt --check --manifest-path fuzz/Cargo.toml
	$(CARGO) clippy --locked --manifest-path fuzz/Cargo.toml --no-default-features -- -D warnings
	tools/lint.sh

fuzz:
	tools/fuzz.sh $(SECONDS)

# Some shells export a GROUP of their own.
bench: ONLY_GROUP = $(if $(filter command line,$(origin GROUP)),$(GROUP))
bench: all
	@benches/run.sh $(ONLY_GROUP) $(if $(ROUNDS),--rounds $(ROUNDS))

bench-docs: all
	@benches/run.sh --docs $(if $(ROUNDS),--rounds $(ROUNDS))

generate:
	$(GENERATE)

package:
	@tools/package.sh tarball

wheel:
	@tools/package.sh wheel

paper: all
	@paper/run.sh

clean:
	$(CARGO) clean
