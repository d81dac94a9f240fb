from lwcore import methods
from tools.generate import clauses

PAGES = [path.read_text(encoding="utf-8") for path in sorted(clauses.PAGES.glob("*.md"))]


def test_each_method_has_one_table():
    assert sorted(name for page in PAGES for name in clauses.methods_on(page)) == sorted(methods.NAMES)


def test_the_tables_say_what_the_methods_ask():
    for page in PAGES:
        assert page == clauses.filled(page), "run tools/generate/clauses.py"
