"""The comparison of algorithms, and the steps of a grid–coordinate search."""

from playwright.sync_api import expect


def test_algorithms_are_compared_in_a_table_and_in_curves(page, user, axe):
    project, scenario = user.import_case()
    page.goto(f"/projects/{project}/scenarios/{scenario}/algorithms")
    for name in (
        "Local search",
        "Pattern search",
        "Genetic",
        "Particle swarm",
        "Annealing",
        "Multistart",
        "Global search",
    ):
        page.get_by_role("checkbox", name=name).uncheck()
    page.get_by_text("Evaluations", exact=True).click()
    page.get_by_label("Evaluations a search").fill("40")
    page.get_by_label("Seeds").fill("2")
    page.get_by_label("Seeds").press("Tab")
    expect(page.get_by_text("4 searches.")).to_be_visible()
    page.get_by_role("button", name="Run the comparison").click()

    rows = page.get_by_role("table", name="Results by algorithm").locator("tbody tr")
    expect(rows).to_contain_text(["Auto", "Random search"])
    curves = page.get_by_role("img", name="Convergence curves by algorithm").locator("g[fill=none] > path")
    expect(curves).not_to_have_count(0)
    before = curves.count()
    page.get_by_role("button", name="Random search").click()
    expect(curves).to_have_count(before + 2)
    axe(page)
    with page.expect_download() as started:
        page.get_by_role("link", name="Table (CSV)").click()
    assert "random_search,1,2," in started.value.path().read_text()


def test_a_grid_coordinate_search_shows_each_step(page, user):
    project, scenario = user.import_case()
    user.result_of(scenario, "optimize", algorithm="grid_coordinate", evaluations=60)
    page.goto(f"/projects/{project}/scenarios/{scenario}/optimise")
    expect(page.get_by_role("img", name="Layout of the step: Grid").locator("circle")).to_have_count(9)
    expect(page.get_by_role("img", name="Layout of the step: Rows and columns moved")).to_be_visible()
