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
    assert len(files := list((tmp_path / "wemrules").iterdir())) == 2
    for file in files:
        file.write_bytes(file.read_bytes()[:25])
    assert rendered(settings, autoescape=True) == "&lt;b&gt;"
    monkeypatch.setenv("XDG_CACHE_HOME", str(settings))
    assert rendered(settings, autoescape=True) == "&lt;b&gt;"
