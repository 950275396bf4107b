# Builds and tests one variant in build/NAME. Run it from the project's root:
#
#   make -f tools/variant.mk NAME=address test-c ONLY=term
#
# NAME is plain, checking, address or thread. ONLY is a pattern for the NAME in test_NAME.c or test_NAME.pl,
# or a folder of tests/prolog. WERROR=1 turns warnings into errors.

NAME ?= plain
ONLY ?= *
SWIPL ?= swipl
PKG_CONFIG ?= pkg-config
BUILD := build/$(NAME)
ARCH := $(shell $(SWIPL) --arch)
ifeq ($(ARCH),)
$(error SWI-Prolog ($(SWIPL)) was not found: run `make deps`)
endif

ifneq ($(filter output-sync,$(.FEATURES)),)
MAKEFLAGS += --output-sync=target
endif
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: always libraries stage test-prolog test-c lint lint-layers lint-format format

# Flags

FLAGS_plain := -O3 -flto=auto
FLAGS_checking := -O2 -g -DCIFF_CHECKING
FLAGS_address := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all
FLAGS_thread := -O1 -g -fsanitize=thread
ifeq ($(FLAGS_$(NAME)),)
$(error There is no variant `$(NAME)`: choose plain, checking, address or thread)
endif

package = $(shell $(PKG_CONFIG) $(1) $(2) 2>/dev/null)
system_headers = $(patsubst -I%,-isystem %,$(call package,--cflags,$(1)))

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes
XML_LIBRARIES := $(call package,--libs,libxml-2.0)
HTML_LIBRARIES := $(call package,--libs,gumbo)
ENGINE_LIBRARIES := $(or $(call package,--libs,isl gmp),-lisl -lgmp) -lm
# In the bundle for macOS, the headers are those of swipl.framework.
PROLOG_HOME := $(shell $(SWIPL) --home)
PROLOG_HEADERS := include $(if $(findstring darwin,$(ARCH)),../../Headers)
LANGUAGE := -std=gnu11 -Ic_src $(PROLOG_HEADERS:%=-isystem "$(PROLOG_HOME)/%") \
	$(foreach name,isl gmp libxml-2.0 gumbo check,$(call system_headers,$(name)))
CODE := $(FLAGS_$(NAME)) -fPIC -fvisibility=hidden -pthread $(WARNINGS) $(if $(WERROR),-Werror)
SHARED := -shared $(if $(findstring darwin,$(ARCH)),-undefined dynamic_lookup)

# Libraries

# The folders of c_src/, lowest first. A file may include only from its own folder and from those before it.
FOLDERS := base term sat optimise arith/number arith/exact arith/store arith/label arith program join deduce ground solve node rewrite answer best \
	search swi/text swi/terms swi web/page web/html web/read web

sources = $(sort $(wildcard $(patsubst %,c_src/%/*.c,$(1))))
objects = $(patsubst %.c,$(BUILD)/%.o,$(1))

ENGINE := $(call objects,$(call sources,$(filter-out swi% web%,$(FOLDERS))))
BINDING := $(call objects,$(call sources,$(filter swi%,$(FOLDERS))))
ABSENT := c_src/web/html/absent.c
UNUSED := $(if $(HTML_LIBRARIES),$(ABSENT),$(filter-out $(ABSENT),$(call sources,web/html)))
WEB := $(if $(XML_LIBRARIES),$(call objects,$(filter-out $(UNUSED),$(call sources,$(filter web%,$(FOLDERS))))))

# The plain variant is the pack itself. Another one is a copy of prolog/ beside its own lib/.
ROOT := $(if $(filter plain,$(NAME)),,$(BUILD)/)
LIB := $(ROOT)lib/$(ARCH)

libraries: $(if $(BINDING),$(LIB)/ciff.so) $(if $(WEB),$(LIB)/ciff_xml.so)
	@:

$(LIB)/ciff.so: $(BINDING) $(ENGINE)
$(LIB)/ciff.so: LIBRARIES = $(ENGINE_LIBRARIES)
$(LIB)/ciff_xml.so: $(WEB) $(BUILD)/gumbo.flags
$(LIB)/ciff_xml.so: LIBRARIES = $(XML_LIBRARIES) $(HTML_LIBRARIES) $(if $(findstring darwin,$(ARCH)),-liconv)
$(LIB)/ciff.so $(LIB)/ciff_xml.so:
	@mkdir -p $(@D)
	@echo "link $@"
	@$(CC) $(CODE) $(CFLAGS) $(SHARED) $(LDFLAGS) -o $@ $(filter %.o,$^) $(LIBRARIES)

# Changes when Gumbo is installed or removed.
$(BUILD)/gumbo.flags: always
	@mkdir -p $(@D)
	@echo '$(HTML_LIBRARIES)' | cmp -s - $@ || echo '$(HTML_LIBRARIES)' >$@

$(BUILD)/%.o: %.c tools/variant.mk
	@mkdir -p $(@D)
	@echo "compile $@"
	@$(CC) $(LANGUAGE) $(CODE) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

-include $(wildcard $(FOLDERS:%=$(BUILD)/c_src/%/*.d) $(BUILD)/tests/c/*.d)

stage: libraries
ifneq ($(ROOT),)
	@rm -rf $(ROOT)prolog
	@cp -Rp prolog $(ROOT)prolog
endif

# Tests. Each file runs in a process of its own, as the target FILE.run, which is never made.

PROLOG := $(SWIPL) -f none --no-packs --on-error=status --on-warning=status -p library=$(ROOT)prolog
TEST_SUPPORT := $(call objects,$(filter-out tests/c/test_%,$(wildcard tests/c/*.c)))

PROLOG_TESTS := $(wildcard $(addprefix tests/prolog/,test_$(ONLY).pl */test_$(ONLY).pl $(ONLY)/test_*.pl))

test-prolog: $(addsuffix .run,$(sort $(PROLOG_TESTS)))
test-c: $(addsuffix .run,$(wildcard tests/c/test_$(ONLY).c))

tests/prolog/%.pl.run: stage
	@echo "== $(basename $@) ($(NAME))"
	@$(PROLOG) tests/run.pl -- $(basename $@) </dev/null

tests/c/%.c.run: $(BUILD)/%
	@echo "== $(basename $@) ($(NAME))"
	@CK_DEFAULT_TIMEOUT=120 $<

$(BUILD)/test_%: $(BUILD)/tests/c/test_%.o $(BUILD)/support.a $(BUILD)/engine.a
	@$(CC) $(CODE) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(ENGINE_LIBRARIES) $(call package,--libs,check)

$(BUILD)/engine.a: $(ENGINE)
$(BUILD)/support.a: $(TEST_SUPPORT)
$(BUILD)/engine.a $(BUILD)/support.a:
	@rm -f $@
	@$(AR) rcs $@ $^

# Linters

C_FILES := $(wildcard $(FOLDERS:%=c_src/%/*.[ch]) tests/c/*.[ch])
PROLOG_FILES = $(shell find $(wildcard app prolog examples tests) -name '*.pl')

lint: lint-layers lint-format $(addsuffix .tidy,$(filter %.c,$(C_FILES))) $(addsuffix .check,$(PROLOG_FILES))

lint-layers:
	@tools/layers $(FOLDERS)

lint-format:
	@clang-format --dry-run --Werror $(C_FILES)

format:
	clang-format -i $(C_FILES)

%.c.tidy:
	@clang-tidy --quiet $*.c -- $(LANGUAGE) $(WARNINGS) -fno-caret-diagnostics

%.pl.check:
	@$(PROLOG) -q -g check -t halt -l $*.pl </dev/null
