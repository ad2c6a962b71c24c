"""Every kind of page passes axe-core in both modes, fits a phone, and names no flag."""

import re
import shutil
from urllib.parse import unquote, urlsplit

import pytest
import wemrules
from market_stall import write_stall
from support import amendment_yaml, provisions_yaml, write_files

pytestmark = pytest.mark.slow

Axe = pytest.importorskip("axe_playwright_python.sync_playwright", reason="axe is not installed").Axe

LIGHT = "is_light(s: Shop, d: Day): requirement where sold(s, d) = weight(s, d) <= 5 kg"
# Pages that no link leads to, or that differ from the first that one does.
OTHERS = (
    "/audit?owner=ANNA&day=2020-02-01",
    "/audit?from=soon",
    "/compare?owner=ANNA&day=2020-02-01",
    "/rules?q=price",
    "/rules/3",
    "/instrument/RISE?effects=yes&amount=payment&owner=ANNA&day=2020-02-01",
    "/nothing",
)


def fill(project, stall):
    sales = (stall / "facts" / "sales.csv").read_text()
    for kind in ("facts", "revised"):
        shutil.copytree(stall / "facts", project / kind, dirs_exist_ok=True)
    files = {
        "revised/sales.csv": sales.replace("01-31,10", "01-31,12"),
        "statements/statement.csv": "owner,day,value\nANNA,2020-01-31,24\nANNA,2020-02-01,35\n",
        "drafts/DEARER.yaml": amendment_yaml("DEARER", {"3": "price(d: Day): $/kg = 4 $/kg"}),
    }
    write_files(project, files)
    write_files(stall, {"rules/rulebook/light.yaml": "format: 1\n" + provisions_yaml({"5": LIGHT})})


def problems(page):
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    yield from re.findall(r"(?<![\w-])--[a-z][\w-]+", page.locator("main").inner_text())
    # The markup is the same in both, so the second tries only what colours and width can change.
    again = {"runOnly": ["color-contrast", "link-in-text-block", "scrollable-region-focusable"]}
    for scheme, width, only in (("light", 1280, {}), ("dark", 375, again)):
        page.emulate_media(color_scheme=scheme)
        page.set_viewport_size({"width": width, "height": 800})
        if page.evaluate("document.documentElement.scrollWidth") > width:
            yield f"wider than {width} pixels"
        for each in Axe().run(page, options={"resultTypes": ["violations"], **only}).response["violations"]:
            yield f"{scheme}: {each['id']}: {each['nodes'][0]['html'][:150]}"


def test_every_kind_of_page(page, project_server, project_client, tmp_path):
    stall = write_stall(tmp_path / "stall")
    fill(project_server.folder, stall)
    project_server.restart("--rulebook", stall / "rules")
    routes = project_client(wemrules.Rules(stall / "rules")).application.url_map.bind("localhost")
    plain = [each.rule for each in routes.map.iter_rules() if "GET" in each.methods and not each.arguments]
    waiting, linked, found = [*OTHERS, *plain], set(), {}
    for address in waiting:
        answer = page.request.get(project_server.address + address)
        is_page = "content-disposition" not in answer.headers and answer.body().startswith(b"<!doctype")
        # A route that needs parameters is reached by a link.
        if not is_page or (answer.status == 400 and address not in OTHERS):
            continue
        page.goto(project_server.address + address)
        found[address] = list(problems(page))
        for href in page.eval_on_selector_all("a[href^='/']", "all => all.map(a => a.getAttribute('href'))"):
            path = unquote(urlsplit(href).path)
            route, _ = routes.match(path) if routes.test(path) else ("no page", {})
            if href not in waiting and route not in linked and "." not in route:
                linked.add(route)
                waiting.append(href)
    faults = [f"{address}: {each}" for address, own in found.items() for each in own]
    assert not faults, "\n".join(faults)
    assert {"/", "/reconcile", "/draft"} <= found.keys() and {"/input", "/revised/moved"} <= linked
