# The pages: bundled by esbuild and built into the daemon, which needs no Node.js to serve them.

BUILD_PACKAGES += $(if $(shell command -v node),,nodejs) $(if $(shell command -v npm),,npm)
BROWSER_PACKAGES := chromium chromium-driver python3-selenium
TEST_PACKAGES += $(BROWSER_PACKAGES)
BENCH_PACKAGES += $(BROWSER_PACKAGES)
SERVER_OBJECTS += $(BUILD)/generated/page_files.o
LINTERS += lint-web-types lint-web-rules lint-web-format

WEB_SOURCES := $(shell find web $(wildcard examples))
NPM := npm --loglevel=error --no-progress
# A plain `make` installs only what goes into the pages; tests and lint add their tools to that.
WEB_LIBRARIES := node_modules/.cloche-libraries
WEB_TOOLS := node_modules/.cloche-tools
TEST_PROGRAMS += $(WEB_TOOLS)

$(WEB_LIBRARIES): package.json package-lock.json
	@echo "  NPM libraries"
	@$(NPM) ci --omit=dev --prefer-offline >/dev/null
	@touch $@

$(WEB_TOOLS): $(WEB_LIBRARIES)
	@echo "  NPM tools"
	@$(NPM) install --no-save --include=dev --prefer-offline >/dev/null
	@touch $@

$(BUILD)/generated/page_files.c: $(WEB_SOURCES) $(WEB_LIBRARIES) scripts/embed.sh
	@echo "  BUNDLE web"
	@mkdir -p $(@D)
	@node web/build.js $(BUILD)/pages
	@scripts/embed.sh page_files $(BUILD)/pages $$(find $(BUILD)/pages -type f | LC_ALL=C sort) >$@

.PHONY: lint-web-types lint-web-rules lint-web-format format-web
lint-web-types: $(WEB_TOOLS)
	@node_modules/.bin/tsc --project web

lint-web-rules: $(WEB_TOOLS)
	@cd web && ../node_modules/.bin/eslint --max-warnings 0 .

PRETTIER := node_modules/.bin/prettier --log-level warn 'web/**/*.{ts,js,css,html,json}'
lint-web-format: $(WEB_TOOLS)
	@$(PRETTIER) --check

format: format-web
format-web: $(WEB_TOOLS)
	@$(PRETTIER) --write
