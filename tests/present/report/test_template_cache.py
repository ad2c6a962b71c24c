"""Compiled templates are kept between runs, but nothing depends on their being there."""

import jinja2
from wemrules.present.pages.template_cache import compiled_templates


def rendered(settings, **options):
    loader = jinja2.DictLoader({"page": "{{ '<b>' }}"})
    environment = jinja2.Environment(loader=loader, bytecode_cache=compiled_templates(settings), **options)
    return environment.get_template("page").render()


def test_new_settings_a_damaged_file_and_no_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    (settings := tmp_path / "settings.py").write_text("plain")
    assert rendered(settings) == "<b>"
    settings.write_text("escaped")
    assert rendered(settings, autoescape=True) == "&lt;b&gt;"
    (file,) = (tmp_path / "wemrules").iterdir()
    assert b"&lt;b&gt;" in (whole := file.read_bytes())
    for damaged in (whole[:25], whole[:-25], whole.replace(b"&lt;b&gt;", b"&lt;i&gt;")):
        file.write_bytes(damaged)
        assert rendered(settings, autoescape=True) == "&lt;b&gt;"
    # Only a template that is taken from the file can be escaped when nothing asks for that.
    assert rendered(settings) == "&lt;b&gt;"
    monkeypatch.setenv("XDG_CACHE_HOME", str(settings))
    assert rendered(settings, autoescape=True) == "&lt;b&gt;"
