# The commands of the project. docs/development.md describes them; tools/variant.mk does the building.
#
# Nothing here asks about swipl or a library before a recipe runs, since `deps` may be about to install it.

SWIPL ?= swipl
JOBS ?= $(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1)
export SWIPL

VARIANT = $(MAKE) --no-print-directory -f tools/variant.mk -j$(JOBS)
PROLOG = $(SWIPL) -f none --no-packs --on-error=status --on-warning=status -p library=prolog

.NOTPARALLEL:
.PHONY: all deps demo check install test test-prolog test-c test-browser bench lint format clean distclean

all:
	@+$(VARIANT) NAME=plain libraries

deps:
	@tools/deps $(filter test test-c test-browser lint format,$(MAKECMDGOALS))

demo: all
	@$(PROLOG) -g demo -t halt examples/demo.pl

# pack_install/2 runs `check` and `install`: they need no development tool, and the pack is used in place.
check: all
	@$(PROLOG) tests/run.pl -- tests/prolog/test_examples.pl

install: all

test: test-prolog test-c

test-prolog:
	@+$(VARIANT) NAME=plain test-prolog
	@+$(VARIANT) NAME=checking test-prolog ONLY='*propert*'

test-c:
	@+$(VARIANT) NAME=address test-c
	@+$(VARIANT) NAME=checking test-c
	@+$(VARIANT) NAME=thread test-c ONLY='*thread*'

test-browser: all
	@$(PROLOG) tests/run.pl -- tests/browser/test_page.pl </dev/null

bench: all
	@$(PROLOG) -g bench -t halt tests/bench/bench.pl

lint format: all
	@+$(VARIANT) NAME=plain $@

clean:
	rm -rf build

distclean: clean
	rm -rf lib
	find prolog -name '*.qlf' -exec rm {} +
