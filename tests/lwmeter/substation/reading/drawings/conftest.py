import json
import tomllib
from types import SimpleNamespace

import ezdxf
import pytest


@pytest.fixture
def imported(lwmeter, tmp_path):
    """Imports drawings: DXF documents, GeoJSON as dictionaries by name, or files. Gives the site's tables."""

    def run(*drawings, options=()):
        paths = []
        for drawing in drawings:
            if isinstance(drawing, ezdxf.document.Drawing):
                drawing.saveas(path := tmp_path / "plan.dxf")
                paths.append(path)
            elif isinstance(drawing, dict):
                for name, content in drawing.items():
                    paths.append(tmp_path / f"{name}.geojson")
                    paths[-1].write_text(json.dumps(content), "utf-8")
            else:
                paths.append(drawing)
        out = tmp_path / "imported.toml"
        out.unlink(missing_ok=True)
        outcome = lwmeter("substation", "import", *paths, "-o", out, "--json", *options)
        assert outcome.status == 0, outcome.err
        text, said = out.read_text("utf-8"), json.loads(outcome.out)
        passed = {(one["layer"], one["reason"]): one["count"] for one in said["passed_over"]}
        return SimpleNamespace(**tomllib.loads(text), path=out, text=text, said=said, passed=passed)

    return run
