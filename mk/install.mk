# `make install` (with PREFIX and DESTDIR), `make uninstall` and `make deb`.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
# STRIP=strip leaves the symbols out of the installed programs.
STRIP ?=
VERSION := $(shell sed -n 's/.*CLOCHE_VERSION "\(.*\)"/\1/p' base/common.h)
INSTALL_PROGRAM = install -D $(if $(STRIP),-s --strip-program=$(STRIP))
INSTALL_DATA = install -D -m 644

.PHONY: install install-service install-library uninstall deb
install: install-service install-library

# The command looks for its worker in ../libexec/cloche, so the tree can be moved as a whole.
install-service: all
	$(INSTALL_PROGRAM) $(BUILD)/cloche "$(DESTDIR)$(PREFIX)/bin/cloche"
	$(INSTALL_PROGRAM) $(BUILD)/cloche-worker "$(DESTDIR)$(PREFIX)/libexec/cloche/cloche-worker"
	$(INSTALL_DATA) packaging/cloche.1 "$(DESTDIR)$(PREFIX)/share/man/man1/cloche.1"

install-library: all
	@$(MAKE) $(PARALLEL) $(BUILD)/libcloche.a
	$(INSTALL_DATA) $(BUILD)/libcloche.a "$(DESTDIR)$(LIBDIR)/libcloche.a"
	$(INSTALL_DATA) embed/cloche.h "$(DESTDIR)$(PREFIX)/include/cloche.h"
	@sed 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|' \
		packaging/cloche.pc.in | $(INSTALL_DATA) /dev/stdin "$(DESTDIR)$(LIBDIR)/pkgconfig/cloche.pc"

uninstall:
	rm -f "$(DESTDIR)$(PREFIX)/bin/cloche" "$(DESTDIR)$(PREFIX)/share/man/man1/cloche.1" \
		"$(DESTDIR)$(PREFIX)/libexec/cloche/cloche-worker" "$(DESTDIR)$(PREFIX)/include/cloche.h" \
		"$(DESTDIR)$(LIBDIR)/libcloche.a" "$(DESTDIR)$(LIBDIR)/pkgconfig/cloche.pc"
	[ ! -d "$(DESTDIR)$(PREFIX)/libexec/cloche" ] || rmdir "$(DESTDIR)$(PREFIX)/libexec/cloche"

deb: all
	@scripts/install-packages.sh build-essential debhelper
	@packaging/build-deb.sh $(VERSION) $(BUILD)
