import pytest

expect = pytest.importorskip("playwright.sync_api").expect


def test_a_newcomer_lands_on_lesson_00_and_drags_the_fault_away(server, run_lesson):
    assert server["token"]
    assert server["hostname"] in ("localhost", "127.0.0.1")
    page = run_lesson()
    lab = page.locator(".fdi-lab")
    expect(lab.get_by_role("status")).to_contain_text("The monitor names F2")
    picture = lab.locator("img").get_attribute("src")

    slider = lab.locator(".widget-slider", has_text="Size")
    slider.get_by_role("slider").drag_to(slider.locator(".noUi-base"))  # its middle is zero
    expect(lab.get_by_role("status")).to_contain_text("No fault detected")
    expect(lab.locator("img")).not_to_have_attribute("src", picture)
