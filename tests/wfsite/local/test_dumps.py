import pytest
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from optimizer.errors import InputError
from wfsite.local import dumps

pytestmark = pytest.mark.django_db(transaction=True)


def test_a_backup_replaces_later_work_only_when_it_is_whole_and_that_is_asked_for(owner, scenario, tmp_path):
    backup, damaged = tmp_path / "whole.dump", tmp_path / "damaged.dump"
    dumps.write(backup)
    damaged.write_bytes(backup.read_bytes()[:-200])
    assert owner.move(scenario, "T1", 25).status_code == 200

    def first_x():
        return owner.api("GET", f"scenarios/{scenario['id']}/")["turbines"][0]["x"]

    with pytest.raises(InputError, match="not empty"):
        dumps.load(backup, replace=False)
    with pytest.raises(InputError, match="cannot be unpacked"):
        dumps.load(damaged, replace=True)
    assert first_x() == pytest.approx(500_225)
    dumps.load(backup, replace=True)
    assert first_x() == pytest.approx(500_200)
    assert owner.import_case()["id"] > scenario["id"]


def test_the_tables_of_extensions_do_not_stand_in_the_way_of_a_restore(tmp_path):
    dumps.write(tmp_path / "empty.dump")
    with connection.cursor() as cursor:
        cursor.execute("CREATE EXTENSION postgis_topology; SET search_path = public, topology")
        try:
            dumps.load(tmp_path / "empty.dump", replace=False)
            assert {"layer", "scenarios_scenario"} <= set(connection.introspection.table_names())
        finally:
            cursor.execute("RESET search_path; DROP EXTENSION postgis_topology")


def test_a_backup_of_a_later_version_is_refused(tmp_path):
    step = MigrationRecorder.Migration.objects.create(app="runs", name="0099_later")
    try:
        dumps.write(tmp_path / "later.dump")
    finally:
        step.delete()
    with pytest.raises(InputError, match=r"later version of Windrow \(it has runs.0099_later\)"):
        dumps.load(tmp_path / "later.dump", replace=True)


def test_files_that_cannot_serve_are_named(tmp_path):
    (tmp_path / "notes.sql").write_text("SELECT 1;")
    with pytest.raises(InputError, match=r"notes\.sql: is not a backup"):
        dumps.load(tmp_path / "notes.sql", replace=True)
    with pytest.raises(InputError, match=r"absent\.dump: cannot be read"):
        dumps.load(tmp_path / "absent.dump", replace=True)
    with pytest.raises(InputError, match="cannot be written"):
        dumps.write(tmp_path / "absent/new.dump")
