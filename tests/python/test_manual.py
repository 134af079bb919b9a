"""The Python in the manual runs, and prints what its comments say."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [page for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")) if "```python" in page.read_text()]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_snippets(page, capsys, monkeypatch):
    monkeypatch.chdir(Path(__file__).with_name("files"))
    code = "\n".join(re.findall(r"^```python\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE))
    exec(compile(code, page.name, "exec"), {})
    claims = re.findall(r"^print\(.*?(?:  # (.*))?$", code, re.MULTILINE)
    for claim, printed in zip(claims, capsys.readouterr().out.splitlines(), strict=True):
        assert claim in ("", printed)
