import os
import shutil

import pytest
from selenium import webdriver


@pytest.fixture
def browser(tmp_path):
    binary = next(filter(None, map(shutil.which, ("chromium", "google-chrome"))), None)
    if not (binary and shutil.which("chromedriver")):
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("Chromium and chromedriver are not on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    for flag in ("headless", "disable-gpu", "disable-background-networking", "no-first-run"):
        options.add_argument(f"--{flag}")
    options.add_argument("--disable-dev-shm-usage")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND")
    options.add_argument(f"--user-data-dir={tmp_path / 'profile'}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield driver
