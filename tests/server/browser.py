"""The query page, in Chromium. With $WEND_SCREENSHOTS naming a folder, each test leaves pictures there."""

import os
import shutil
import urllib.parse

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

from support import DaemonTest, eventually


class PageTest(DaemonTest):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        for argument in ("--headless", "--window-size=1360,1000", "--disable-dev-shm-usage", "--no-proxy-server",
                         "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"):
            options.add_argument(argument)
        if os.geteuid() == 0:
            options.add_argument("--no-sandbox")  # Chromium has none for root.
        cls.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def tearDown(self):
        overflow = self.photograph("")
        self.browser.execute_script("sessionStorage.clear()")
        self.browser.get("about:blank")
        self.assertEqual(overflow, 0, "the page is wider than a phone")
        # Script errors, and all that the content policy blocked.
        self.assertEqual([entry for entry in self.browser.get_log("browser") if entry["source"] != "network"], [])

    def photograph(self, state):
        """Pictures the page on a desktop and on a phone, and returns by how many pixels it overflows the phone."""
        folder = os.environ.get("WEND_SCREENSHOTS")
        for width in (1360, 375) if folder else (375,):
            self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                         {"width": width, "height": 1300, "deviceScaleFactor": 1, "mobile": False})
            if folder:
                self.browser.save_screenshot(f"{folder}/{self._testMethodName}{state}-{width}.png")
        overflow = self.browser.execute_script(
            "return document.documentElement.scrollWidth - document.documentElement.clientWidth")
        self.browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
        return overflow

    def part(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map(each => each.textContent)", selector)

    def cells(self):
        return self.texts("#results td:not(:first-child)")

    def visit(self, **form):
        self.browser.get("about:blank")
        self.browser.get(f"{self.daemon.url}#{urllib.parse.urlencode(form, doseq=True)}")
        eventually(lambda: self.part("#query").get_property("value"))

    def verdict(self):
        eventually(lambda: self.part("#verdict").text not in ("", "Running…", "Cancelling…"))
        return self.part("#verdict").text

    def answer(self, text, **form):
        self.visit(query=self.web.query(text), **form)
        self.part("#run").click()
        return self.verdict()

    def download(self, format, name):
        Select(self.part("#format")).select_by_visible_text(format)
        return self.saved_by("#download", name)

    def saved_by(self, button, name):
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior",
                                     {"behavior": "allow", "downloadPath": str(self.folder)})
        (self.folder / name).unlink(missing_ok=True)
        self.part(button).click()
        return eventually(lambda: (self.folder / name).exists() and (self.folder / name).read_text())
