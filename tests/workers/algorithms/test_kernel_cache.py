"""Each call is a new process, on a copy of the source that the test may edit."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import workers.algorithms

PRICE = """
from workers.algorithms.compiled import kernel
from workers.algorithms.rates import RATE

@kernel
def price(amount):
    return amount * RATE
"""
TOTAL = """
from workers.algorithms import price
from workers.algorithms.compiled import kernel

@kernel
def total(amount):
    return price.price(amount) + 1
"""
CALL = """
from workers.algorithms.total import total
print(total(10), "cached" if total.stats.cache_hits else "compiled")
"""


class Checkout:
    def __init__(self, root):
        self.root, self.folder = root, root / "workers" / "algorithms"
        self.folder.mkdir(parents=True)
        for package in (self.folder, self.folder.parent):
            (package / "__init__.py").touch()
        for name in ("compiled.py", "kernel_cache.py"):
            shutil.copy(Path(workers.algorithms.__file__).with_name(name), self.folder)
        self.write(rates="RATE = 2", price=PRICE, total=TOTAL)

    def write(self, **modules):
        for name, source in modules.items():
            (self.folder / f"{name}.py").write_text(source)

    def call(self):
        environment = os.environ | {"NUMBA_CACHE_DIR": "", "XDG_CACHE_HOME": str(self.root / "home")}
        command = [sys.executable, "-B", "-c", CALL]
        return subprocess.check_output(command, cwd=self.root, env=environment, text=True).strip()

    def cached_modules(self):
        return sorted(entry.name.partition(".")[0] for entry in self.root.rglob("*.nbc"))


@pytest.fixture
def checkout(tmp_path):
    return Checkout(tmp_path)


def test_a_kernel_is_compiled_again_only_when_a_file_that_it_depends_on_changes(checkout):
    assert checkout.call() == "21 compiled"
    checkout.write(unrelated="RATE = 5")
    assert checkout.call() == "21 cached"

    checkout.write(rates="RATE = 3")
    (checkout.folder / "__pycache__" / "removed_module.kernel.nbc").touch()
    assert checkout.call() == "31 compiled"
    assert checkout.cached_modules() == ["price", "total"]


def test_an_entry_that_was_cut_short_is_replaced(checkout):
    checkout.call()
    for entry in checkout.root.rglob("*.nbc"):
        entry.write_bytes(entry.read_bytes()[:1000])

    assert checkout.call() == "21 compiled"


def test_kernels_run_with_no_writable_folder_and_use_the_users_cache_if_they_can(checkout):
    # Permissions do not stop root, but a file where the folder should be does.
    (checkout.folder / "__pycache__").touch()
    (checkout.root / "home").touch()
    warning, answer = checkout.call().splitlines()
    assert "NUMBA_CACHE_DIR" in warning
    assert answer == "21 compiled"

    (checkout.root / "home").unlink()
    assert [checkout.call(), checkout.call()] == ["21 compiled", "21 cached"]
