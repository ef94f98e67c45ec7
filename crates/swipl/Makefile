# What pack_install/2 runs, from the top of the repository or of the archive. All else uses Cargo.
SWIPL ?= swipl
SWIPL_MODULE_DIR ?= lib/$(shell $(SWIPL) --arch)
CARGO_TARGET_DIR ?= target/pack
export SWIPL CARGO_TARGET_DIR

.PHONY: all check install clean distclean

# The .qlf files halve the time that the pack takes to load. Some of their tables come from the library.
all:
	crates/swipl/compile.sh "$(SWIPL_MODULE_DIR)"
	$(SWIPL) -f none --no-packs --on-error=status -p "foreign=$(SWIPL_MODULE_DIR)" -g "use_module(prolog/wamalu)" \
	    -g "expand_file_name('prolog/wamalu/*.pl', Files), maplist(qcompile, Files)" -t halt

check:
	$(SWIPL) -f none --no-packs --on-error=status --on-warning=status -p library=prolog \
	    -p "foreign=$(SWIPL_MODULE_DIR)" -g run_tests -t halt crates/swipl/tests/*.pl </dev/null

# The library is in place already. Cargo's work files are a hundred times its size.
install clean:
	rm -rf target/pack

distclean: clean
	rm -rf lib prolog/wamalu/*.qlf
