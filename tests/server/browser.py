"""The query page, in Chromium. With $WEND_SCREENSHOTS naming a folder, each test leaves its last picture there."""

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
        if folder := os.environ.get("WEND_SCREENSHOTS"):
            self.browser.save_screenshot(f"{folder}/{self._testMethodName}.png")
        self.browser.get("about:blank")
        # Script errors, and all that the content policy blocked.
        self.assertEqual([entry for entry in self.browser.get_log("browser") if entry["source"] != "network"], [])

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
        eventually(lambda: self.part("#verdict").text not in ("", "Running…"))
        return self.part("#verdict").text

    def answer(self, text, **form):
        self.visit(query=self.web.query(text), **form)
        self.part("#run").click()
        return self.verdict()

    def download(self, format, name):
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior",
                                     {"behavior": "allow", "downloadPath": str(self.folder)})
        Select(self.part("#format")).select_by_visible_text(format)
        self.part("#download").click()
        return eventually(lambda: (self.folder / name).exists() and (self.folder / name).read_text())
