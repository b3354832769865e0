"""The notebook runs in a real kernel, and shows tables and a chart."""

import nbformat
from jupyter_client import AsyncKernelManager
from nbclient import NotebookClient

from tests.docs.test_examples import ROOT


def test_the_notebook_runs_and_shows_its_results(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    notebook = nbformat.read(ROOT / "docs/tour.ipynb", as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells), "stored outputs go stale"
    kernel = AsyncKernelManager(transport="ipc", ip=str(tmp_path / "kernel"))  # opens no port
    client = NotebookClient(notebook, kernel, resources={"metadata": {"path": tmp_path}})
    client.execute(cleanup_kc=True)
    shown = [
        out.data for cell in notebook.cells for out in cell.get("outputs", ()) if "data" in out
    ]
    assert sum("<table" in each.get("text/html", "") for each in shown) == 4
    assert sum("image/png" in each for each in shown) == 1
    assert shown[-1]["text/plain"] == "True"
