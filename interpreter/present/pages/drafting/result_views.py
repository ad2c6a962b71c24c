"""A draft's options side by side, and the files that can be sent."""

import io
import zipfile
from pathlib import Path

from attrs import evolve
from flask import Response

from ....analysis.amending.options import preview_options
from ....analysis.views import draft_text
from ....analysis.views.report import preview_report
from ....language.diagnostics import refusal
from ...document.blocks import Paragraph, ResultDocument
from ...layouts.account import account_section, estimate_blocks
from ...layouts.options import options_document
from ...reports import require_format
from ..downloads import attachment, brief_for, report_bytes, scratch
from ..routes import route
from ..visits import Visit
from .desk import FIELDS, Desk


@route("/draft/options", *FIELDS)
def options(visit: Visit) -> Response:
    desk = Desk(visit)

    def work() -> ResultDocument:
        if not desk.varied and not desk.rivals:
            raise refusal("there is only one option", hint="give a figure and its values, or another draft")
        amounts = desk.amounts()
        found = preview_options(
            desk.drafts, desk.facts(), vary=desk.varied, rules=visit.rules, amounts=amounts
        )
        own = options_document(found, is_page=True)
        blocks = [*estimate_blocks(found.account), *own.blocks, account_section(found.account)]
        if amounts:
            note = f"Only {' '.join(amounts)} is worked out here. You can choose others beside the draft."
            blocks.insert(1, Paragraph(note, "aside"))
        return evolve(own, blocks=blocks)

    return visit.page("options.html", desk=desk, document=visit.attempt(work))


@route("/draft/save", *FIELDS)
def save(visit: Visit) -> Response:
    """Unfinished work can be saved too, so that it is not lost."""
    desk = Desk(visit)
    return attachment(desk.yaml.encode(), f"{draft_text.id_of(desk.yaml)}.yaml")


@route("/draft/report.<any(html, xlsx, docx, zip):form>", *FIELDS)
def report(visit: Visit, form: str) -> Response:
    """A zip holds the page with each draft, and any facts that are in no file, so that it can be verified."""
    desk = Desk(visit)
    amounts = desk.amounts()
    own_form = "html" if form == "zip" else form
    require_format(f"report.{own_form}", is_preview=True)
    names = [draft_text.id_of(each.text) for each in desk.drafts]
    is_shared = len({name.lower() for name in names}) < len(names)
    with scratch() as folder:
        files = []
        for number, (name, each) in enumerate(zip(names, desk.drafts, strict=True), 1):
            file = folder / (f"{name}-{number}.yaml" if is_shared else f"{name}.yaml")
            file.write_bytes(each.text.encode())
            files.append(str(file))
        brief = brief_for(visit, folder, desk.tables)
        found = preview_report(files, desk.varied, next(iter(amounts), None), False, brief)
        content = report_bytes(found, folder, own_form)
        if form == "zip":
            with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
                for path in sorted(filter(Path.is_file, folder.rglob("*"))):
                    archive.write(path, path.relative_to(folder))
            content = packed.getvalue()
        return attachment(content, f"{names[0]}.{form}")
