"""Headless Chromium, and the pages' parts as a user meets them."""

import os
import shutil

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.keys import Keys
from service import ROOT, wait_until

DESKTOP = (1360, 820)
PHONE = (360, 740)
FLAGS = [
    "--headless=new",
    "--disable-gpu",
    "--disable-quic",
    "--disable-dev-shm-usage",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--hide-scrollbars",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
# The editor takes text as it takes a paste, without closing brackets or indenting.
PASTE = """
    const [target, text] = arguments;
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    target.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
"""
# Waits inside the page, which costs far less than asking it again and again.
WAIT = """
    const [host, selector, shouldExist, done] = arguments;
    (function look() {
        const found = (host?.shadowRoot ?? document).querySelector(selector);
        if (Boolean(found) === shouldExist) done(found);
        else setTimeout(look, 15);
    })();
"""
# A colour halfway from one scheme to the other has no contrast worth judging. Finishing one
# transition can start another in a child that inherits the colour.
FINISH_TRANSITIONS = """
const running = () => document.getAnimations().filter((each) => each instanceof CSSTransition);
for (let round = 0; round < 50 && running().length; round++)
    running().forEach((transition) => transition.finish());
"""
AUDIT = """
    const [exclude, done] = arguments;
    axe.run({exclude}, {resultTypes: ["violations"]}).then(({violations}) => done(violations
        .filter(({impact}) => impact === "serious" || impact === "critical")
        .map(({id, nodes}) => `${id}: ${nodes.slice(0, 4).map((node) => node.html).join(" | ")}`)));
"""


class Browser:
    def __init__(self):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        # Chromium refuses to start as root with its own sandbox on.
        for flag in FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        self.driver = webdriver.Chrome(
            service=Service(shutil.which("chromedriver")), options=options
        )
        self.driver.set_script_timeout(120)
        self.script = self.driver.execute_script
        self.command = self.driver.execute_cdp_cmd

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.driver.quit()

    def emulate(self, size=DESKTOP, scheme="light", scale=1):
        width, height = size
        metrics = {"width": width, "height": height, "deviceScaleFactor": scale, "mobile": False}
        self.command("Emulation.setDeviceMetricsOverride", metrics)
        feature = {"name": "prefers-color-scheme", "value": scheme}
        self.command("Emulation.setEmulatedMedia", {"features": [feature]})

    def open(self, url):
        # Otherwise an address that differs only in its fragment would not load the page again.
        if self.driver.current_url.split("#")[0] == url.split("#")[0]:
            self.script("history.replaceState(null, '', arguments[0])", url)
            self.driver.refresh()
        else:
            self.driver.get(url)

    def forget(self):
        self.script("try { localStorage.clear(); sessionStorage.clear(); } catch {}")

    def complaints(self):
        """Script errors and Content-Security-Policy violations since the last call."""
        return [
            entry["message"]
            for entry in self.driver.get_log("browser")
            if entry["source"] != "network"
        ]

    def press(self, key, *modifiers):
        keys = ActionChains(self.driver, duration=0)
        for modifier in modifiers:
            keys.key_down(modifier)
        keys.send_keys(key)
        for modifier in modifiers:
            keys.key_up(modifier)
        keys.perform()

    def serious_findings(self, *skipped):
        if not self.script("return 'axe' in window"):
            self.script((ROOT / "node_modules/axe-core/axe.min.js").read_text())
        self.script(FINISH_TRANSITIONS)
        return self.driver.execute_async_script(AUDIT, skipped)

    def scrolls_sideways(self):
        return self.script("return document.documentElement.scrollWidth > innerWidth")

    @property
    def page(self):
        return Part(self, None)


class Part:
    """The page, or the inside of one component."""

    def __init__(self, browser, host):
        self.browser = browser
        self.host = host

    def each(self, selector, expression="found"):
        return self.browser.script(
            "const root = arguments[0]?.shadowRoot ?? document;"
            f"return Array.from(root.querySelectorAll(arguments[1]), (found) => {expression});",
            self.host,
            selector,
        )

    def find(self, selector):
        return self.browser.driver.execute_async_script(WAIT, self.host, selector, True)

    def texts(self, selector):
        return self.each(selector, "found.textContent")

    def text(self, selector):
        self.find(selector)
        return self.texts(selector)[0]

    def boxes(self, selector):
        return self.each(selector, "found.getBoundingClientRect().toJSON()")

    def click(self, selector):
        self.find(selector).click()

    def workbench(self, selector, index=0):
        self.find(selector)
        return Workbench(self.browser, self.each(selector)[index])

    def dialog(self):
        return Part(self.browser, self.find(".cloche-dialog"))


class Workbench(Part):
    def settle(self):
        self.browser.driver.execute_async_script(WAIT, self.host, '[aria-busy="true"]', False)
        return self

    def write(self, source):
        editor = self.find(".cm-content")
        self.browser.script("arguments[0].focus()", editor)
        self.browser.press("a", Keys.CONTROL)
        self.browser.script(PASTE, editor, source)
        return self

    def run(self):
        self.click(".run")
        return self.settle()

    def step_through(self):
        self.click(".step")
        return self.settle()

    def move(self, *moves):
        for move in moves:
            self.click(f'[data-move="{move}"]')
            self.settle()
        return self

    def toggle_breakpoint(self, line):
        numbers = ".cm-lineNumbers .cm-gutterElement"
        found = self.each(numbers, f"found.offsetHeight && found.textContent == {line} && found")
        next(filter(None, found)).click()
        return self

    def run_to(self, statement):
        lines = self.source.split("\n")
        line = next(number for number, text in enumerate(lines, 1) if statement in text)
        return self.step_through().toggle_breakpoint(line).move("forward")

    def toggle(self, label):
        found = self.each(".switch", f"found.textContent == '{label}' && found")
        next(filter(None, found)).click()
        return self.settle()

    def copy(self, button):
        """Presses a button, and returns what it puts on the clipboard."""
        permissions = ["clipboardReadWrite", "clipboardSanitizedWrite"]
        self.browser.command("Browser.grantPermissions", {"permissions": permissions})
        self.browser.script("return navigator.clipboard.writeText('')")
        self.click(f'[title="{button}"]')
        return wait_until(lambda: self.browser.script("return navigator.clipboard.readText()"))

    def answer(self, text):
        self.find(".prompt input").send_keys(text, Keys.ENTER)
        return self.settle()

    def value_of(self, variable):
        return self.texts(f'.variable[data-name="{variable}"] .cell')[-1]

    @property
    def source(self):
        return "\n".join(self.texts(".cm-line"))

    @property
    def output(self):
        return self.text(".output")

    @property
    def status(self):
        return self.text(".status .badge")

    @property
    def current_line(self):
        return self.text(".current-line, .fault-line").strip()
