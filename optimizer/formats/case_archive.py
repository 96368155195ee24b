"""A case with all its files, as one zip."""

from optimizer.case import Case
from optimizer.errors import InputError
from optimizer.formats.case_file import case_in
from optimizer.formats.cases.writing import case_files
from optimizer.formats.folders import write_zip
from optimizer.formats.limits import MAX_FILE_BYTES, check_size
from optimizer.formats.registry import faults_of
from optimizer.formats.source import Source
from optimizer.monitor import SILENT, Monitor


def read_case_zip(data: bytes, name: str = "the zip", monitor: Monitor = SILENT) -> Case:
    """Nothing outside the zip is ever read. A case or a windIO plant that names no file needs no zip around it."""
    source = Source(data, name, monitor=monitor)
    with faults_of(name):
        check_size(len(data), MAX_FILE_BYTES)
        if not source.archive and ":" not in source.head:
            raise InputError("this is not a zip file, or it is damaged")
    return case_in(source)


def write_case_zip(case: Case) -> bytes:
    return write_zip(case_files(case))
