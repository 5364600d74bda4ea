import pytest

import fdi_edu as fdi

expect = pytest.importorskip("playwright.sync_api").expect


def test_a_semicolon_file_is_uploaded_diagnosed_and_saved(server, run_lesson, tmp_path):
    data = fdi.plants.flow_network.simulate(110_000)
    data = fdi.inject(data, fdi.Bias("F2", 6.0, start=100_000))
    data.columns = ["$x^$", "<b>", "=1+1", "$a$ & $b$", "F5", "F6"]
    file = tmp_path / "plant.csv"
    data.to_csv(file, sep=";", decimal=",", index=False)
    assert file.stat().st_size > 10 * 2**20  # more than Jupyter lets through by default

    page = run_lesson("15_your_own_data.ipynb")
    lab = page.locator(".fdi-lab")
    with page.expect_file_chooser() as chooser:
        lab.get_by_role("button", name="Upload").click()
    chooser.value.set_files(file)
    expect(lab.get_by_role("status")).to_contain_text("Named most: <b> (")
    lab.get_by_text("Read 110,000 rows × 6 columns").click()
    for name in data:
        expect(lab.get_by_role("cell", name=name, exact=True)).to_be_visible()
    lab.get_by_role("button", name="Save CSV").click()
    expect(lab).to_contain_text("Saved diagnosis-1.csv")
    with open(f"{server['root_dir']}/diagnosis-1.csv", encoding="utf-8-sig") as saved:
        assert saved.readlines()[-1].rstrip().endswith("True,{<b>}")
